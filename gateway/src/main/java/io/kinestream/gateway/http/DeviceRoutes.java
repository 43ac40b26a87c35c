package io.kinestream.gateway.http;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kinestream.gateway.access.Tokens;
import io.kinestream.gateway.formats.PacketBodies;
import io.kinestream.gateway.formats.Phyphox;
import io.kinestream.gateway.formats.PhyphoxExperiment;
import io.kinestream.gateway.formats.Refused;
import io.kinestream.gateway.formats.SensorLogger;
import io.kinestream.gateway.formats.ServedModel;
import io.kinestream.gateway.formats.Upload;
import io.kinestream.gateway.topics.GatewayCounts;
import io.kinestream.gateway.topics.GatewayStore;
import io.kinestream.gateway.topics.NewestActivities;
import io.kinestream.models.Activity;
import io.kinestream.models.Reason;
import io.kinestream.web.http.Answer;
import io.kinestream.wire.results.ResultJson;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** What each route under /v1 does, once its token has been checked. */
final class DeviceRoutes {
  static final String SENSOR_LOGGER = "/v1/sensor-logger";
  static final String PHYPHOX = "/v1/phyphox";
  static final String SUBJECTS = "/v1/subjects/";
  static final String TOKENS = "/v1/tokens/";

  /** An older activity is not shown in an app as what its wearer is doing. */
  private static final long CURRENT_MILLIS = 5000;

  private final HttpSettings settings;
  private final ServedModel model;
  private final Tokens tokens;
  private final GatewayStore store;
  private final GatewayCounts counts;
  private final PacketBodies packetBodies;
  private final BodyMemory memory = new BodyMemory();

  DeviceRoutes(
      HttpSettings settings,
      ServedModel model,
      Tokens tokens,
      GatewayStore store,
      GatewayCounts counts) {
    this.settings = settings;
    this.model = model;
    this.tokens = tokens;
    this.store = store;
    this.counts = counts;
    packetBodies = new PacketBodies(model);
    counts.gauge("receiving_bytes", memory::bytes);
  }

  CompletableFuture<Answer> packets(DeviceCall call) {
    String type = requireNonNullElse(call.request().getHeaders().get("Content-Type"), "");
    return upload(call, body -> packetBodies.read(body, type), DeviceRoutes::accepted);
  }

  CompletableFuture<Answer> sensorLogger(DeviceCall call) {
    String subject = call.subject();
    boolean standardised = "true".equals(call.query().getValue("standardised"));
    return upload(
        call,
        body -> SensorLogger.read(body, subject, standardised, model),
        upload ->
            upload.advice().isEmpty()
                ? accepted(upload)
                : Answer.text(SensorLogger.ADVICE_STATUS, "text/plain", upload.advice()));
  }

  CompletableFuture<Answer> phyphoxPost(DeviceCall call) {
    String subject = call.phoneSubject();
    return upload(
        call,
        body -> Phyphox.read(body, subject),
        upload -> {
          Optional<Activity> current =
              store
                  .activities()
                  .of(subject)
                  .filter(newest -> newest.ageMillis() < CURRENT_MILLIS)
                  .map(NewestActivities.Newest::activity);
          return JsonAnswers.ok(PhyphoxExperiment.answer(current, model));
        });
  }

  /** The file holds the subject's own token, even when the operator fetches it. */
  Answer phyphoxFile(DeviceCall call) {
    DeviceLinks links = links(call, call.phoneSubject());
    return Answer.text(
            200,
            "application/xml",
            PhyphoxExperiment.file(links.phyphox(), links.baseUrl() + "/privacy.txt", model))
        .with("Content-Disposition", "attachment; filename=\"kinestream.phyphox\"");
  }

  /** What the phone page needs to know before it starts. */
  Answer device(DeviceCall call) {
    ObjectNode json = JsonAnswers.object().put("subject", call.phoneSubject());
    json.put("needs_gyroscope", model.needsGyroscope());
    model.labels().forEach(json.putArray("labels")::add);
    model.phoneTrouble().ifPresent(trouble -> json.put("trouble", trouble));
    return JsonAnswers.ok(json);
  }

  Answer newestActivity(DeviceCall call) {
    String subject = call.nameAfter(SUBJECTS);
    call.caller().requireSubject(subject);
    NewestActivities.Newest newest =
        store
            .activities()
            .of(subject)
            .orElseThrow(
                () -> new Refused(Reason.NO_ACTIVITY, "This subject has no recent activity."));
    return JsonAnswers.ok(
        JsonAnswers.fieldsOf(ResultJson.write(newest.activity()))
            .put("age_ms", newest.ageMillis()));
  }

  Answer issueToken(DeviceCall call) {
    call.caller().requireOperator();
    String subject = call.nameAfter(TOKENS);
    DeviceLinks links = links(call, subject);
    return JsonAnswers.ok(
        JsonAnswers.object()
            .put("subject", subject)
            .put("token", links.token())
            .put("phone_page", links.phonePage())
            .put("sensor_logger", links.sensorLogger())
            .put("phyphox", links.phyphoxApp()));
  }

  CompletableFuture<Answer> revokeToken(DeviceCall call) {
    call.caller().requireOperator();
    String subject = call.nameAfter(TOKENS);
    return store
        .revocations()
        .revoke(subject, store.writer())
        .thenApply(written -> JsonAnswers.ok(JsonAnswers.object().put("revoked", subject)));
  }

  /**
   * Writes nothing unless the whole body is good, and gives the answer only once Kafka has it all.
   */
  private CompletableFuture<Answer> upload(
      DeviceCall call, Function<byte[], Upload> format, Function<Upload, Answer> answerer) {
    String label = call.label();
    return BodyReader.read(
        call.request(),
        call.caller(),
        memory,
        settings.patience(),
        body -> {
          Upload upload = format.apply(body);
          for (Upload.Encoded encoded : upload.packets()) {
            call.caller().requireSubject(encoded.packet().stream().subject());
            if (label != null && encoded.packet().channels().isEmpty()) {
              throw Refused.invalid("A labelled packet must name its channels.");
            }
          }
          Answer answer = answerer.apply(upload);
          int packets = upload.packets().size();
          long samples = upload.samples();
          return store
              .writer()
              .write(upload, label)
              .thenApply(
                  written -> {
                    counts.written(packets, samples);
                    return answer;
                  });
        });
  }

  private static Answer accepted(Upload upload) {
    return JsonAnswers.ok(JsonAnswers.object().put("packets", upload.packets().size()));
  }

  /** Without a public address, links lead to wherever the caller has reached us. */
  private DeviceLinks links(DeviceCall call, String subject) {
    org.eclipse.jetty.http.HttpURI asked = call.request().getHttpURI();
    return new DeviceLinks(
        requireNonNullElse(
            settings.publicUrl(),
            (call.request().isSecure() ? "https://" : "http://") + asked.getAuthority()),
        tokens.of(subject));
  }
}
