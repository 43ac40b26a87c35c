package io.kinestream.models.methods.intent;

import io.kinestream.models.methods.intent.coming.CombinedPlan;
import io.kinestream.models.methods.intent.coming.ComingPlan;
import io.kinestream.models.methods.intent.features.GaitPlan;
import io.kinestream.models.methods.intent.features.HeuristicFeatures;
import io.kinestream.models.methods.intent.features.MelSpectrogram;
import io.kinestream.models.methods.intent.linear.LinearMethod;
import io.kinestream.models.methods.intent.linear.LinearPlan;
import io.kinestream.models.methods.intent.linear.MajorityGuess;
import io.kinestream.models.methods.intent.linear.PrincipalComponentLda;
import io.kinestream.models.methods.intent.linear.SupportVectors;
import io.kinestream.models.methods.intent.lirnet.LirNetLayers;
import io.kinestream.models.methods.intent.lirnet.LirNetPlan;
import io.kinestream.models.methods.intent.lirnet.ResNetLayers;
import io.kinestream.models.spi.plan.Family;
import io.kinestream.models.spi.plan.Role;
import io.kinestream.models.spi.plan.Settings;
import io.kinestream.models.spi.plan.StageType;
import java.util.List;
import java.util.function.Function;

/** The stages and recipes of next-step intent. */
public final class IntentMethods {
  private IntentMethods() {}

  public static Family family() {
    return new Family(
        List.of(
            new StageType(
                Role.INTENT_FRONT_END,
                "spectrogram",
                settings -> new GaitPlan(settings, MelSpectrogram.read(settings))),
            new StageType(
                Role.INTENT_FRONT_END,
                "heuristic",
                settings -> new GaitPlan(settings, (schema, length) -> new HeuristicFeatures())),
            new StageType(Role.INTENT_FRONT_END, "combined", CombinedPlan::new),
            new StageType(Role.INTENT_SCORER, "network", ComingPlan::new),
            new StageType(
                Role.INTENT_SCORER,
                "lir-net",
                settings -> new LirNetPlan(settings, LirNetLayers.of(settings))),
            new StageType(
                Role.INTENT_SCORER,
                "resnet18",
                settings -> new LirNetPlan(settings, ResNetLayers.of(settings))),
            linear(
                "lda",
                settings -> new PrincipalComponentLda(settings.number("variance", 0.95, 0.01, 1))),
            linear("svm", settings -> new SupportVectors(settings.number("cost", 10, 1e-6, 1e6))),
            linear("majority", settings -> new MajorityGuess())),
        List.of(
            "intent",
            "lir-net",
            "lir-net-mode",
            "lir-net-full",
            "resnet18",
            "lda",
            "lda-mode",
            "svm",
            "svm-mode",
            "majority",
            "majority-mode"));
  }

  private static StageType linear(String name, Function<Settings, LinearMethod> method) {
    return new StageType(
        Role.INTENT_SCORER, name, settings -> new LinearPlan(settings, method.apply(settings)));
  }
}
