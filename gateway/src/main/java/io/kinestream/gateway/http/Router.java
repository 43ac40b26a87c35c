package io.kinestream.gateway.http;

import static java.util.Objects.requireNonNullElse;

import io.kinestream.gateway.access.RateLimit;
import io.kinestream.gateway.access.Tokens;
import io.kinestream.gateway.formats.Refused;
import io.kinestream.gateway.formats.ServedModel;
import io.kinestream.gateway.topics.GatewayCounts;
import io.kinestream.gateway.topics.GatewayStore;
import io.kinestream.models.Reason;
import io.kinestream.web.http.Answer;
import io.kinestream.web.http.StaticFiles;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Finds a request's route, checks its token and rate, and sends the answer. */
final class Router extends Handler.Abstract {
  private static final Logger LOG = LoggerFactory.getLogger(Router.class);

  /**
   * A route that needs a token.
   *
   * @param path the whole path, or its start if it ends in a slash
   * @param door the route's name in the metrics
   */
  private record TokenRoute(
      String method,
      String path,
      String door,
      Function<DeviceCall, CompletableFuture<Answer>> action) {
    boolean covers(String asked) {
      return path.endsWith("/")
          ? asked.startsWith(path)
          : asked.equals(path) || asked.equals(path + "/");
    }
  }

  private final List<TokenRoute> routes;

  private final StaticFiles page = PhonePage.files();
  private final Tokens tokens;
  private final RateLimit rateLimit;
  private final GatewayStore store;
  private final GatewayCounts counts;
  private final boolean onNetwork;

  Router(
      HttpSettings settings,
      ServedModel model,
      Tokens tokens,
      GatewayStore store,
      GatewayCounts counts) {
    this.tokens = tokens;
    this.counts = counts;
    onNetwork = settings.isOnNetwork();
    this.store = store;
    rateLimit = new RateLimit(settings.deviceRate(), settings.operatorRate(), System::nanoTime);
    DeviceRoutes device = new DeviceRoutes(settings, model, tokens, store, counts);
    routes =
        List.of(
            new TokenRoute("POST", "/v1/packets", "packets", device::packets),
            new TokenRoute(
                "POST", DeviceRoutes.SENSOR_LOGGER, "sensor_logger", device::sensorLogger),
            new TokenRoute("POST", DeviceRoutes.PHYPHOX, "phyphox", device::phyphoxPost),
            new TokenRoute("GET", DeviceRoutes.PHYPHOX, "phyphox", device::phyphoxFile),
            new TokenRoute(
                "GET", DeviceRoutes.SUBJECTS, "subjects", atOnce(device::newestActivity)),
            new TokenRoute("GET", "/v1/device", "device", atOnce(device::device)),
            new TokenRoute("GET", "/v1/tokens", "tokens", atOnce(device::listTokens)),
            new TokenRoute("POST", DeviceRoutes.TOKENS, "tokens", device::issueToken),
            new TokenRoute("DELETE", DeviceRoutes.TOKENS, "tokens", device::revokeToken));
  }

  private static Function<DeviceCall, CompletableFuture<Answer>> atOnce(
      Function<DeviceCall, Answer> action) {
    return action.andThen(CompletableFuture::completedFuture);
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // Every outcome is sent.
  public boolean handle(Request request, Response response, Callback sent) {
    String path = requireNonNullElse(request.getHttpURI().getPath(), "");
    String method = request.getMethod().equals("HEAD") ? "GET" : request.getMethod();
    TokenRoute route =
        routes.stream()
            .filter(each -> each.method.equals(method) && each.covers(path))
            .findFirst()
            .orElse(null);
    CompletableFuture<Answer> outcome;
    try {
      outcome =
          route == null
              ? CompletableFuture.completedFuture(open(request, method, path))
              : route.action.apply(admit(request));
    } catch (RuntimeException e) {
      outcome = CompletableFuture.failedFuture(e);
    }
    outcome
        .exceptionally(Router::explain)
        .thenAccept(
            answer -> {
              counts.answered(route == null ? "other" : route.door, answer.status());
              if (answer.status() >= 400 && !request.consumeAvailable()) {
                response.getHeaders().put("Connection", "close");
              }
              answer.send(response, sent);
            })
        .exceptionally(
            failure -> {
              sent.failed(failure);
              return null;
            });
    return true;
  }

  private DeviceCall admit(Request request) {
    DeviceCall call = DeviceCall.authenticate(request, tokens);
    rateLimit.admit(call.caller());
    return call;
  }

  /** Answers a request for anything but a device's route. */
  private Answer open(Request request, String method, String path) {
    Answer file = page.at(path);
    boolean readable = file != null || path.equals("/health") || path.equals("/metrics");
    if (!readable || !method.equals("GET")) {
      String allowed =
          readable
              ? "GET"
              : routes.stream()
                  .filter(route -> route.covers(path))
                  .map(TokenRoute::method)
                  .collect(Collectors.joining(", "));
      return allowed.isEmpty()
          ? JsonAnswers.of(new Refused(Reason.NOT_FOUND, "There is no such route."))
          : JsonAnswers.of(new Refused(Reason.WRONG_METHOD, "This route takes " + allowed + "."))
              .with("Allow", allowed);
    }
    if (file != null) {
      return file;
    }
    if (path.equals("/health")) {
      return store
          .writer()
          .shortage()
          .or(() -> store.probe().isUp() ? Optional.empty() : Optional.of("Kafka does not answer."))
          .map(why -> JsonAnswers.of(new Refused(Reason.UNAVAILABLE, why)))
          .orElseGet(() -> JsonAnswers.ok(JsonAnswers.object().put("status", "ok")));
    }
    if (onNetwork) {
      admit(request).caller().requireOperator();
    }
    return Answer.text(200, "text/plain; version=0.0.4", counts.prometheusText());
  }

  private static Answer explain(Throwable failure) {
    Throwable cause = failure instanceof CompletionException ? failure.getCause() : failure;
    if (cause instanceof Refused refused) {
      return JsonAnswers.of(refused);
    }
    LOG.error("A request failed.", cause);
    return JsonAnswers.of(new Refused(Reason.FAILED, "The gateway failed. Its log has the cause."));
  }
}
