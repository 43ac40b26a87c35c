package io.kinestream.models.math.dl4j;

import org.deeplearning4j.config.DL4JClassLoading;
import org.nd4j.common.config.ND4JClassLoading;
import org.nd4j.linalg.factory.Nd4j;
import org.nd4j.nativeblas.NativeOpsHolder;

/** Sets up ND4J's native code for a process that runs many small networks. */
public final class Natives {
  static {
    // JavaCPP would otherwise cap the whole process, Flink and RocksDB included, by the heap size.
    System.getProperties().putIfAbsent("org.bytedeco.javacpp.maxphysicalbytes", "0");
    System.getProperties().putIfAbsent("org.bytedeco.javacpp.maxbytes", "0");
    // Both would keep the class loader of the first job, which Flink closes when that job ends.
    ND4JClassLoading.setNd4jClassloaderFromClass(Nd4j.class);
    DL4JClassLoading.setDl4jClassloaderFromClass(DL4JClassLoading.class);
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
