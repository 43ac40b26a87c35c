package io.kinestream.models.methods.lightann;

import io.kinestream.models.spi.plan.Family;
import io.kinestream.models.spi.plan.Role;
import io.kinestream.models.spi.plan.Settings;
import io.kinestream.models.spi.plan.StageType;
import java.util.List;
import java.util.function.Function;

/** The stages and recipes of the light-weight network and its rivals. */
public final class LightAnnMethod {
  private LightAnnMethod() {}

  public static Family family() {
    return new Family(
        List.of(
            new StageType(Role.FRONT_END, "statistics", StatisticsFrontEnd::plan),
            new StageType(Role.FRONT_END, "raw", RawFrontEnd::plan),
            new StageType(Role.SCORER, "light-ann", LightAnnPlan::new),
            deep("dnn", DeepLayers::dnn),
            deep("cnn", DeepLayers::cnn),
            deep("lstm", DeepLayers::lstm),
            deep("cnn-lstm", DeepLayers::cnnLstm),
            new StageType(Role.DECODER, "instant", InstantDecoder::plan)),
        List.of("light-ann", "dnn", "cnn", "lstm", "cnn-lstm"));
  }

  private static StageType deep(String name, Function<Settings, DeepLayers> layers) {
    return new StageType(
        Role.SCORER, name, settings -> new DeepPlan(settings, layers.apply(settings)));
  }
}
