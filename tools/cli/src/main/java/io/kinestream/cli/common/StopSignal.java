package io.kinestream.cli.common;

import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.LoggerFactory;

/**
 * Turns the first Ctrl-C or SIGTERM into a request to stop; a second one ends the process at once.
 * A shutdown hook would not do, because Flink's own hooks delete its files while it is stopping.
 */
public final class StopSignal implements AutoCloseable {
  private final CompletableFuture<Boolean> requested = new CompletableFuture<>();
  private final Map<String, Object> earlierHandlers = new ConcurrentHashMap<>();

  /** Starts listening, until closed. */
  public StopSignal() {
    try {
      Class<?> handlerType = Class.forName("sun.misc.SignalHandler");
      Runnable action =
          () -> {
            close();
            requested.complete(true);
          };
      var run =
          MethodHandles.publicLookup()
              .findVirtual(Runnable.class, "run", MethodType.methodType(void.class))
              .bindTo(action);
      Object handler =
          MethodHandleProxies.asInterfaceInstance(
              handlerType, MethodHandles.dropArguments(run, 0, Object.class));
      for (String name : List.of("INT", "TERM")) {
        earlierHandlers.put(name, install(name, handler));
      }
    } catch (ReflectiveOperationException e) {
      LoggerFactory.getLogger(StopSignal.class).warn("This JVM lets no program handle Ctrl-C.", e);
    }
  }

  /** Whether a signal has come, or this thread has been interrupted. */
  public boolean isRequested() {
    if (Thread.interrupted()) {
      requested.complete(true);
    }
    return requested.isDone();
  }

  /** Runs an action when the signal comes. */
  @SuppressWarnings("FutureReturnValueIgnored") // Nobody waits for the action.
  public void onRequest(Runnable action) {
    requested.thenRun(action);
  }

  @Override
  public void close() {
    try {
      for (Map.Entry<String, Object> earlier : earlierHandlers.entrySet()) {
        install(earlier.getKey(), earlier.getValue());
      }
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("A signal handler cannot be put back.", e);
    }
  }

  /** By reflection, because the compiler warns of any direct use of sun.misc. */
  private static Object install(String name, Object handler) throws ReflectiveOperationException {
    Class<?> signal = Class.forName("sun.misc.Signal");
    return signal
        .getMethod("handle", signal, Class.forName("sun.misc.SignalHandler"))
        .invoke(null, signal.getConstructor(String.class).newInstance(name), handler);
  }
}
