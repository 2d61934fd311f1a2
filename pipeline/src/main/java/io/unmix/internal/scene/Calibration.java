package io.unmix.internal.scene;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What turns stored numbers into the image's units, by band: {@code stored * gain + offset}.
 *
 * @param good the bands that the file does not mark as bad
 * @param noData the stored number that marks a missing value; NaN if there is none
 * @param missing by band, the further numbers that are missing; empty if there are none
 */
public record Calibration(
    double[] gains, double[] offsets, boolean[] good, double noData, List<Missing> missing)
    implements Serializable {
  /** At most one number marks a missing value. */
  public Calibration(double[] gains, double[] offsets, boolean[] good, double noData) {
    this(gains, offsets, good, noData, List.of());
  }

  /** All bands good, each with its own missing values; one that they share becomes no-data. */
  public static Calibration of(double[] gains, double[] offsets, List<Missing> missing) {
    double noData =
        Arrays.stream(missing.get(0).markers())
            .filter(
                v ->
                    missing.stream()
                        .allMatch(band -> Arrays.stream(band.markers()).anyMatch(m -> m == v)))
            .findFirst()
            .orElse(Double.NaN);
    List<Missing> further =
        missing.stream()
            .map(
                band ->
                    band.range()
                        .plus(Arrays.stream(band.markers()).filter(m -> m != noData).toArray()))
            .toList();
    return new Calibration(
        gains,
        offsets,
        none(gains.length).good,
        noData,
        further.stream().anyMatch(Missing::any) ? further : List.of());
  }

  /** Joins single bands, given as {@link #band} gives them. */
  public static Calibration join(List<Calibration> bands) {
    return of(
            bands.stream().mapToDouble(band -> band.gains[0]).toArray(),
            bands.stream().mapToDouble(band -> band.offsets[0]).toArray(),
            bands.stream().map(band -> band.missingIn(0)).toList())
        .withFlags(bands.stream().mapToDouble(band -> band.good[0] ? 1 : 0).toArray());
  }

  /** The same gain and offset for all bands, every one of them good. */
  public static Calibration uniform(int bands, double gain, double offset, double noData) {
    double[] gains = new double[bands];
    double[] offsets = new double[bands];
    boolean[] good = new boolean[bands];
    Arrays.fill(gains, gain);
    Arrays.fill(offsets, offset);
    Arrays.fill(good, true);
    return new Calibration(gains, offsets, good, noData);
  }

  /** Stored numbers are the values. */
  public static Calibration none(int bands) {
    return uniform(bands, 1, 0, Double.NaN);
  }

  /** This calibration with the bands whose flag is zero marked as bad; unchanged without flags. */
  public Calibration withFlags(double[] flags) {
    boolean[] kept = good.clone();
    for (int band = 0; band < flags.length; band++) {
      kept[band] &= flags[band] != 0;
    }
    return new Calibration(gains, offsets, kept, noData, missing);
  }

  /** That of one band of an image of some type. */
  public Calibration band(int band, SampleType type) {
    return new Calibration(
        new double[] {gains[band]},
        new double[] {offsets[band]},
        new boolean[] {good[band]},
        type.asStored(noData),
        missing.isEmpty() ? missing : List.of(missing.get(band)));
  }

  /** All that is missing in a band, the no-data value first. */
  public Missing missingIn(int band) {
    Missing further = missing.isEmpty() ? Missing.NONE : missing.get(band);
    return further.range().plus(noData).plus(further.markers());
  }

  /** This calibration with one marker in place of all others. NaN lifts the valid ranges too. */
  public Calibration withNoData(double marker) {
    List<Missing> ranges = missing.stream().map(Missing::range).toList();
    boolean bounded = !Double.isNaN(marker) && ranges.stream().anyMatch(Missing::any);
    return new Calibration(gains, offsets, good, marker, bounded ? ranges : List.of());
  }

  /** This calibration with one more marker in every band. */
  public Calibration withAlsoMissing(SampleType type, double marker) {
    Calibration marked =
        of(
            gains,
            offsets,
            IntStream.range(0, gains.length)
                .mapToObj(b -> band(b, type).missingIn(0).plus(marker))
                .toList());
    return new Calibration(gains, offsets, good, marked.noData, marked.missing);
  }

  /** Whether any value differs from its stored number. */
  public boolean scaled() {
    return Arrays.stream(gains).anyMatch(gain -> gain != 1)
        || Arrays.stream(offsets).anyMatch(offset -> offset != 0);
  }

  /** Turns stored numbers of one band into values, or into NaN where they are missing. */
  public void apply(SampleType type, int band, double[] numbers) {
    band(band, type).missingIn(0).erase(numbers, 0, numbers.length);
    Arrays.setAll(numbers, i -> numbers[i] * gains[band] + offsets[band]);
  }
}
