package io.kinestream.operators.state;

import java.io.IOException;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSchemaCompatibility;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.apache.flink.util.InstantiationUtil;
import org.jspecify.annotations.Nullable;

/**
 * A serializer whose snapshot holds its class name and a format version. It reads older versions
 * and refuses newer ones. A subclass needs a constructor without arguments, and must keep its name
 * for as long as savepoints may hold it.
 */
public abstract class VersionedSerializer<T> extends TypeSerializer<T> {
  private static final long serialVersionUID = 1L;

  private final Class<T> type;
  private final int currentVersion;
  private int version;

  protected VersionedSerializer(Class<T> type, int currentVersion) {
    this.type = type;
    this.currentVersion = currentVersion;
    this.version = currentVersion;
  }

  /** The version of the bytes that {@link #deserialize(DataInputView)} is given. */
  protected final int version() {
    return version;
  }

  /** The type that Flink serializes with this class. */
  public final TypeInformation<T> typeInformation() {
    return new SerializedType<>(type, this);
  }

  /** True unless overridden. A serializer of mutable values overrides this and {@code copy}. */
  @Override
  public boolean isImmutableType() {
    return true;
  }

  @Override
  public T copy(T from) {
    return from;
  }

  @Override
  public final T copy(T from, T reuse) {
    return copy(from);
  }

  @Override
  public final void copy(DataInputView source, DataOutputView target) throws IOException {
    serialize(deserialize(source), target);
  }

  @Override
  public final T deserialize(T reuse, DataInputView source) throws IOException {
    return deserialize(source);
  }

  @Override
  public final @Nullable T createInstance() {
    return null;
  }

  @Override
  public final int getLength() {
    return -1;
  }

  @Override
  public final TypeSerializer<T> duplicate() {
    return create(getClass(), version);
  }

  @Override
  public final TypeSerializerSnapshot<T> snapshotConfiguration() {
    return new Snapshot<>(getClass(), version);
  }

  @Override
  public final boolean equals(@Nullable Object other) {
    return other instanceof VersionedSerializer<?> that
        && getClass().equals(that.getClass())
        && version == that.version;
  }

  @Override
  public final int hashCode() {
    return 31 * getClass().getName().hashCode() + version;
  }

  @SuppressWarnings("unchecked") // The class is always that of a serializer of T.
  private static <T> VersionedSerializer<T> create(Class<?> serializerClass, int version) {
    VersionedSerializer<T> serializer;
    try {
      var constructor = serializerClass.getDeclaredConstructor();
      constructor.setAccessible(true);
      serializer = (VersionedSerializer<T>) constructor.newInstance();
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(serializerClass + " cannot be created.", e);
    }
    if (version > serializer.currentVersion) {
      throw new IllegalStateException(
          "The state was written by a newer Kinestream: "
              + serializerClass.getSimpleName()
              + " has version "
              + version
              + ", and this release reads up to "
              + serializer.currentVersion
              + ".");
    }
    serializer.version = version;
    return serializer;
  }

  /** What a savepoint records of a serializer. */
  public static final class Snapshot<T> implements TypeSerializerSnapshot<T> {
    private Class<?> serializerClass;
    private int version;

    /** For Flink, which calls {@link #readSnapshot} next. */
    public Snapshot() {
      this(Void.class, 0);
    }

    private Snapshot(Class<?> serializerClass, int version) {
      this.serializerClass = serializerClass;
      this.version = version;
    }

    @Override
    public int getCurrentVersion() {
      return 1;
    }

    @Override
    public void writeSnapshot(DataOutputView out) throws IOException {
      out.writeUTF(serializerClass.getName());
      out.writeInt(version);
    }

    @Override
    public void readSnapshot(int snapshotVersion, DataInputView in, ClassLoader loader)
        throws IOException {
      serializerClass = InstantiationUtil.resolveClassByName(in, loader, VersionedSerializer.class);
      version = in.readInt();
    }

    @Override
    public TypeSerializer<T> restoreSerializer() {
      return create(serializerClass, version);
    }

    @Override
    public TypeSerializerSchemaCompatibility<T> resolveSchemaCompatibility(
        TypeSerializerSnapshot<T> old) {
      if (!(old instanceof Snapshot<T> that)
          || !serializerClass.equals(that.serializerClass)
          || that.version > version) {
        return TypeSerializerSchemaCompatibility.incompatible();
      }
      return that.version == version
          ? TypeSerializerSchemaCompatibility.compatibleAsIs()
          : TypeSerializerSchemaCompatibility.compatibleAfterMigration();
    }
  }
}
