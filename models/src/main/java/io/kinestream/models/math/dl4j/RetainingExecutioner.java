package io.kinestream.models.math.dl4j;

import java.lang.ref.Reference;
import java.lang.reflect.Field;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.api.ops.BroadcastOp;
import org.nd4j.linalg.api.ops.CustomOp;
import org.nd4j.linalg.api.ops.IndexAccumulation;
import org.nd4j.linalg.api.ops.Op;
import org.nd4j.linalg.api.ops.OpContext;
import org.nd4j.linalg.api.ops.ReduceOp;
import org.nd4j.linalg.api.ops.ScalarOp;
import org.nd4j.linalg.cpu.nativecpu.ops.NativeOpExecutioner;
import org.nd4j.linalg.factory.Nd4j;

/**
 * Keeps each operation reachable until its native call has returned. ND4J 1.0.0-M2.1 passes native
 * code the addresses of arrays that only the operation refers to, such as its dimensions. A
 * collection at that moment lets another thread free them, and the process dies.
 */
final class RetainingExecutioner extends NativeOpExecutioner {
  /** Replaces ND4J's own executioner, for which it has no setter. Any other is left in place. */
  static void install() {
    if (Nd4j.getExecutioner().getClass() == NativeOpExecutioner.class) {
      try {
        Field instance = Nd4j.class.getDeclaredField("OP_EXECUTIONER_INSTANCE");
        instance.setAccessible(true);
        instance.set(null, new RetainingExecutioner());
      } catch (ReflectiveOperationException e) {
        throw new LinkageError("This is not the ND4J that Kinestream was built with.", e);
      }
    }
  }

  @Override
  public INDArray exec(Op op, OpContext context) {
    try {
      return super.exec(op, context);
    } finally {
      Reference.reachabilityFence(op);
    }
  }

  @Override
  public INDArray exec(BroadcastOp op, OpContext context) {
    try {
      return super.exec(op, context);
    } finally {
      Reference.reachabilityFence(op);
    }
  }

  @Override
  public INDArray exec(ReduceOp op, OpContext context) {
    try {
      return super.exec(op, context);
    } finally {
      Reference.reachabilityFence(op);
    }
  }

  @Override
  public INDArray exec(IndexAccumulation op, OpContext context) {
    try {
      return super.exec(op, context);
    } finally {
      Reference.reachabilityFence(op);
    }
  }

  @Override
  public INDArray exec(ScalarOp op, OpContext context) {
    try {
      return super.exec(op, context);
    } finally {
      Reference.reachabilityFence(op);
    }
  }

  @Override
  public INDArray[] exec(CustomOp op, OpContext context) {
    try {
      return super.exec(op, context);
    } finally {
      Reference.reachabilityFence(op);
    }
  }
}
