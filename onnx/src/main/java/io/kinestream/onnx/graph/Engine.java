package io.kinestream.onnx.graph;

import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtLoggingLevel;
import ai.onnxruntime.OrtSession;

/** ONNX Runtime as we set it: silent, without telemetry, and on the caller's thread alone. */
public final class Engine {
  public static final OrtEnvironment ENVIRONMENT = start();

  private static final int MAX_CAUSE_CHARS = 300;

  private Engine() {}

  private static OrtEnvironment start() {
    OrtEnvironment environment =
        OrtEnvironment.getEnvironment(OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL);
    try {
      environment.setTelemetry(false);
    } catch (OrtException e) {
      throw new IllegalStateException("ONNX Runtime's telemetry cannot be turned off.", e);
    }
    return environment;
  }

  /** Starts a session of a graph whose sizes have been surveyed. */
  public static OrtSession open(GraphFile file) throws OrtException {
    return open(file.bytes(), true);
  }

  /** Optimising computes every constant, whatever its size. */
  static OrtSession open(byte[] graph, boolean optimised) throws OrtException {
    try (OrtSession.SessionOptions options = new OrtSession.SessionOptions()) {
      options.setIntraOpNumThreads(1);
      options.setInterOpNumThreads(1);
      options.setSessionLogLevel(OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL);
      options.setOptimizationLevel(
          optimised
              ? OrtSession.SessionOptions.OptLevel.ALL_OPT
              : OrtSession.SessionOptions.OptLevel.NO_OPT);
      // With an arena, each of a subtask's many models would keep the memory of its largest call.
      options.setCPUArenaAllocator(false);
      // The runtime would otherwise take some bytes for its own format, which is not checked.
      options.addConfigEntry("session.load_model_format", "ONNX");
      return ENVIRONMENT.createSession(graph, options);
    }
  }

  /** The end of the runtime's message, where it names the cause after its own source files. */
  public static String causeOf(OrtException failure) {
    String text =
        String.valueOf(failure.getMessage())
            .replaceFirst("^Error code - \\w+ - message: ", "")
            .replaceAll("\\s+", " ")
            .strip();
    return "ONNX Runtime says: "
        + (text.length() > MAX_CAUSE_CHARS
            ? "..." + text.substring(text.length() - MAX_CAUSE_CHARS)
            : text);
  }
}
