package io.kinestream.onnx.graph;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.UnknownFieldSet;
import io.kinestream.models.InputException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * A Protobuf message, read by its fields' numbers. Unlike the classes of one version of onnx.proto,
 * it keeps whatever a newer exporter writes. A field that comes twice is read as Protobuf says.
 */
record ProtoMessage(ByteString bytes, UnknownFieldSet fields) {
  static ProtoMessage of(ByteString bytes) {
    CodedInputStream in = bytes.newCodedInput();
    in.enableAliasing(true);
    try {
      return new ProtoMessage(bytes, UnknownFieldSet.parseFrom(in));
    } catch (IOException e) {
      throw damaged(e);
    }
  }

  private static InputException damaged(IOException cause) {
    return new InputException("It is no ONNX file, or is cut short or damaged.", cause);
  }

  boolean has(int field) {
    return fields.hasField(field);
  }

  List<ByteString> strings(int field) {
    return fields.getField(field).getLengthDelimitedList();
  }

  ByteString string(int field) {
    List<ByteString> all = strings(field);
    return all.isEmpty() ? ByteString.EMPTY : all.get(all.size() - 1);
  }

  String text(int field) {
    return string(field).toStringUtf8();
  }

  List<ProtoMessage> messages(int field) {
    return strings(field).stream().map(ProtoMessage::of).toList();
  }

  ProtoMessage message(int field) {
    return of(ByteString.copyFrom(strings(field)));
  }

  long number(int field, long absent) {
    List<Long> all = fields.getField(field).getVarintList();
    return all.isEmpty() ? absent : all.get(all.size() - 1);
  }

  /** A list of whole numbers, packed or not. */
  List<Long> numbers(int field) {
    List<Long> all = new ArrayList<>(fields.getField(field).getVarintList());
    try {
      for (CodedInputStream in = ByteString.copyFrom(strings(field)).newCodedInput();
          !in.isAtEnd(); ) {
        all.add(in.readInt64());
      }
    } catch (IOException e) {
      throw damaged(e);
    }
    return all;
  }

  /** Puts a message together. */
  static final class Builder {
    private final UnknownFieldSet.Builder fields = UnknownFieldSet.newBuilder();

    Builder add(int field, ByteString value) {
      fields.mergeLengthDelimitedField(field, value);
      return this;
    }

    Builder add(int field, Builder message) {
      return add(field, message.build());
    }

    Builder add(int field, long value) {
      fields.mergeField(field, UnknownFieldSet.Field.newBuilder().addVarint(value).build());
      return this;
    }

    ByteString build() {
      return fields.build().toByteString();
    }
  }
}
