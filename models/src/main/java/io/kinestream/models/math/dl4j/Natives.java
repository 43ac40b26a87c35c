package io.kinestream.models.math.dl4j;

import org.nd4j.linalg.factory.Nd4j;
import org.nd4j.nativeblas.NativeOpsHolder;

/** Sets up ND4J's native code for a process that runs many small networks. */
public final class Natives {
  static {
    // JavaCPP would otherwise cap the whole process, Flink and RocksDB included, by the heap size.
    System.getProperties().putIfAbsent("org.bytedeco.javacpp.maxphysicalbytes", "0");
    System.getProperties().putIfAbsent("org.bytedeco.javacpp.maxbytes", "0");
  }

  private Natives() {}

  /**
   * Keeps this thread's native work on this thread. Slots do not then compete for cores, and sums
   * come out the same on every run. Call it before using ND4J.
   */
  public static synchronized void prepareThread() {
    RetainingExecutioner.install();
    Nd4j.getEnvironment().setMaxThreads(1);
    Nd4j.getEnvironment().setMaxMasterThreads(1);
    NativeOpsHolder.getInstance().getDeviceNativeOps().setOmpNumThreads(1);
    Nd4j.factory().blas().setMaxThreads(1);
  }
}
