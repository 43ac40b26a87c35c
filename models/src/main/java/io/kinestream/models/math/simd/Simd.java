package io.kinestream.models.math.simd;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.lang.reflect.Constructor;
import java.util.Set;
import java.util.function.Supplier;

/**
 * Chooses between a scalar class and its subclass that uses the Vector API. The subclass has the
 * same name after {@code Vector}, and the same constructor. It is found by name, because the API is
 * an incubator module that most JVMs run without, and is compiled apart for the same reason. Both
 * classes do the same sums in the same order, so they give the same bits.
 *
 * <p>Every method with a loop over vectors has a name that ends in {@code InLanes}, by which the
 * JVM is told to compile it alone. Within a large caller the compiler may run out of room to turn
 * the API's calls into instructions, and the loop is then ten times slower.
 */
public final class Simd {
  private static final String MODULE = "jdk.incubator.vector";

  private Simd() {}

  /**
   * Loads the module into a JVM that exports {@code jdk.internal.module} to us, as the launcher's
   * does. {@code --add-modules} would do the same, but prints a warning at every start, and stops a
   * JVM that lacks the module.
   */
  private static void loadModule() throws ReflectiveOperationException {
    Class.forName("jdk.internal.module.Modules")
        .getMethod("loadModule", String.class)
        .invoke(null, MODULE);
  }

  /**
   * Whether the vector classes are in use. The property {@code kinestream.vectors=false} says no.
   */
  public static boolean isOn() {
    return Choice.ON;
  }

  /**
   * Whether the processor multiplies and adds in one instruction, with one rounding. Without that,
   * {@link Math#fma} is hundreds of times slower than the two. Vectors are used only with it.
   */
  public static boolean hasFma() {
    return Choice.FMA;
  }

  /** The vector form of a class if that is in use, or else the given scalar one. */
  public static <T> T vectorOr(Class<T> type, Supplier<T> scalar, Object... arguments) {
    if (!isOn()) {
      return scalar.get();
    }
    try {
      Constructor<?> constructor =
          Class.forName(type.getPackageName() + ".Vector" + type.getSimpleName())
              .getDeclaredConstructors()[0];
      constructor.setAccessible(true);
      return type.cast(constructor.newInstance(arguments));
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("The vector form of " + type + " cannot be made.", e);
    }
  }

  private static final class Choice {
    static final boolean FMA = option("UseFMA").equals("true");
    static final boolean ON =
        !"false".equals(System.getProperty("kinestream.vectors"))
            && FMA
            && compilesVectors()
            && hasModule();

    /** Without the optimising compiler and registers for it, the API is far slower than scalars. */
    private static boolean compilesVectors() {
      return Set.of("amd64", "x86_64", "aarch64").contains(System.getProperty("os.arch"))
          && System.getProperty("java.vm.info", "").matches("mixed mode(, sharing)?")
          && option("TieredStopAtLevel").equals("4")
          && Set.of("16", "32", "64", "128", "256").contains(option("MaxVectorSize"));
    }

    /** The value of one of HotSpot's options, or nothing on another JVM. */
    private static String option(String name) {
      try {
        return ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
            .getVMOption(name)
            .getValue();
      } catch (RuntimeException | LinkageError notHotSpot) {
        return "";
      }
    }

    private static boolean hasModule() {
      try {
        if (ModuleLayer.boot().findModule(MODULE).isEmpty()) {
          loadModule();
        }
        Class.forName(MODULE + ".FloatVector");
        return true;
      } catch (ReflectiveOperationException | LinkageError absent) {
        return false;
      }
    }
  }
}
