package io.kinestream.gateway.http;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kinestream.gateway.access.Caller;
import io.kinestream.gateway.formats.Bodies;
import io.kinestream.gateway.formats.Refused;
import io.kinestream.gateway.topics.GatewayStore;
import io.kinestream.kafka.Topics;
import io.kinestream.kafka.subjects.OpenAlerts.Listing;
import io.kinestream.kafka.subjects.SubjectRecords;
import io.kinestream.models.Alert;
import io.kinestream.models.InputException;
import io.kinestream.models.Reason;
import io.kinestream.models.alerts.AlertRules;
import io.kinestream.models.subjects.SubjectFacts;
import io.kinestream.models.subjects.SubjectPattern;
import io.kinestream.store.AlertHistory;
import io.kinestream.store.StoredAlert;
import io.kinestream.web.http.Answer;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;

/** The routes that list and clear open alerts, and set their rules. None needs a store. */
final class AlertRoutes {
  private static final long STORE_PATIENCE_SECONDS = 2;

  private final Topics topics;
  private final GatewayStore store;
  private final HistoryRoutes history;
  private final Uploads uploads;
  private final SubjectFacts facts;

  AlertRoutes(Topics topics, GatewayStore store, HistoryRoutes history, Uploads uploads) {
    this.topics = topics;
    this.store = store;
    this.history = history;
    this.uploads = uploads;
    facts = store.subjects().facts();
  }

  /** A store that is away holds no alert back. The answer says whether it took part. */
  CompletableFuture<Answer> open(DeviceCall call) {
    call.caller().refuseDevice();
    int limit = HistoryRoutes.limitOf(call);
    return completedFuture(limit)
        .thenCompose(most -> history.query(stored -> Optional.of(openIn(stored.alerts(), most))))
        .orTimeout(STORE_PATIENCE_SECONDS, TimeUnit.SECONDS)
        .exceptionally(away -> Optional.empty())
        .thenApply(
            stored -> {
              Listing open = store.alerts().list(null, stored.orElse(Listing.NONE), limit);
              ObjectNode json = JsonAnswers.object();
              open.first().stream().map(JsonAnswers::fieldsOf).forEach(json.putArray("items")::add);
              return JsonAnswers.ok(
                  json.put("count", open.count()).put("with_store", stored.isPresent()));
            });
  }

  private Listing openIn(AlertHistory stored, int limit) {
    List<StoredAlert> first = stored.open(limit);
    List<Alert> shown = first.stream().map(StoredAlert::raised).filter(this::isShown).toList();
    return new Listing(shown, first.size() < limit ? shown.size() : stored.openCount());
  }

  private boolean isShown(Alert alert) {
    return !facts.isErased(alert.stream().subject());
  }

  /** To a device, another subject's alert does not exist, since an id can be guessed. */
  CompletableFuture<Answer> acknowledge(DeviceCall call) {
    call.requireKnownParameters(ApiRoute.ACKNOWLEDGE);
    String id = ApiRoute.ACKNOWLEDGE.nameIn(call.request().getHttpURI().getPath());
    if (!id.matches("[0-9a-f]{32}")) {
      throw Refused.invalid("An alert's id is 32 hex digits.");
    }
    Caller caller = call.caller();
    return find(id)
        .thenCompose(
            found ->
                clear(
                    found
                        .filter(this::isShown)
                        .filter(
                            alert ->
                                caller.isOperator()
                                    || alert.stream().subject().equals(caller.subject()))
                        .orElseThrow(
                            () -> new Refused(Reason.NOT_FOUND, "There is no such alert.")),
                    caller.isOperator() ? Alert.ClearedBy.OPERATOR : Alert.ClearedBy.WEARER));
  }

  private CompletableFuture<Optional<Alert>> find(String id) {
    Optional<Alert> known = store.alerts().find(id);
    return known.isPresent() || !history.hasStore()
        ? completedFuture(known)
        : history.query(
            stored ->
                stored
                    .alerts()
                    .find(id)
                    .map(each -> requireNonNullElse(each.cleared(), each.raised())));
  }

  /** A wearer who is all right answers for a fall and its {@code still_down} together. */
  private CompletableFuture<Answer> clear(Alert alert, Alert.ClearedBy by) {
    Stream<Alert> ofSameFall =
        by == Alert.ClearedBy.WEARER && alert.type().isOfFall()
            ? store.alerts().fallsOf(alert.stream().subject()).stream()
                .filter(other -> other.onsetMicros() == alert.onsetMicros())
                .filter(other -> other.type() != alert.type())
            : Stream.empty();
    List<ProducerRecord<byte[], byte[]>> records =
        Stream.concat(Stream.of(alert).filter(Alert::isRaised), ofSameFall)
            .flatMap(each -> SubjectRecords.acknowledging(topics, each, by).stream())
            .toList();
    return store
        .writer()
        .send(records)
        .thenApply(
            written -> {
              store.alerts().addOwn(records);
              return JsonAnswers.ok(
                  JsonAnswers.fieldsOf(store.alerts().find(alert.id()).orElse(alert)));
            });
  }

  Answer rules(DeviceCall call) {
    call.caller().refuseDevice();
    ObjectNode json = JsonAnswers.object();
    AlertRules.DEFAULT.settings().forEach(json.putObject("defaults")::put);
    ArrayNode items = json.putArray("items");
    facts.alerts().settings().forEach((pattern, own) -> items.add(fieldsOf(pattern, own)));
    Optional.ofNullable(call.subject())
        .map(subject -> facts.alerts().rulesOf(subject).settings())
        .ifPresent(inForce -> inForce.forEach(json.putObject("in_force")::put));
    return JsonAnswers.ok(json);
  }

  /** Replaces or removes a pattern's settings. */
  CompletableFuture<Answer> setRules(DeviceCall call, ApiRoute route) {
    call.caller().refuseDevice();
    call.requireKnownParameters(route);
    SubjectPattern pattern = checked(() -> SubjectPattern.of(call.name(route)));
    pattern.name().ifPresent(store.subjects()::requireNotErased);
    if (route == ApiRoute.SET_ALERT_RULES) {
      return uploads.read(call, body -> write(pattern, Bodies.settings(body)));
    }
    if (!facts.alerts().settings().containsKey(pattern)) {
      throw new Refused(Reason.NOT_FOUND, "This pattern has no settings.");
    }
    return write(pattern, Map.of());
  }

  private CompletableFuture<Answer> write(SubjectPattern pattern, Map<String, String> settings) {
    return store
        .writer()
        .send(List.of(checked(() -> SubjectRecords.ofAlertRules(topics, pattern, settings))))
        .thenApply(
            written -> {
              facts.alerts().set(pattern, settings);
              return JsonAnswers.ok(fieldsOf(pattern, settings));
            });
  }

  private static ObjectNode fieldsOf(SubjectPattern pattern, Map<String, String> settings) {
    ObjectNode json = JsonAnswers.object().put("subjects", pattern.toString());
    new TreeMap<>(settings).forEach(json.putObject("settings")::put);
    return json;
  }

  private static <T> T checked(Supplier<T> reading) {
    try {
      return reading.get();
    } catch (InputException e) {
      throw Refused.invalid(String.valueOf(e.getMessage()));
    }
  }
}
