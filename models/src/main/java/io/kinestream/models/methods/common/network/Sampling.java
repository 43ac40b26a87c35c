package io.kinestream.models.methods.common.network;

import io.kinestream.models.methods.common.Augmentation;
import io.kinestream.models.methods.common.DeviceVariation;
import io.kinestream.models.spi.plan.Settings;

/**
 * How an epoch's examples are drawn.
 *
 * @param windows about the most windows in an epoch
 * @param balance how much rare states are favoured: 0 draws by their share, and 1 draws all alike
 * @param unstretched the share of recordings that keep their speed, and so are not interpolated
 */
record Sampling(
    int windows,
    double balance,
    double unstretched,
    Augmentation augmentation,
    DeviceVariation variation,
    BoutSplicer splicer) {
  static Sampling read(Settings settings) {
    return new Sampling(
        settings.integer("epoch_windows", 24_000, 100, 1_000_000),
        settings.number("balance", 0.5, 0, 1),
        settings.number("unstretched", 0, 0, 1),
        Augmentation.read(settings),
        DeviceVariation.read(settings),
        BoutSplicer.read(settings));
  }
}
