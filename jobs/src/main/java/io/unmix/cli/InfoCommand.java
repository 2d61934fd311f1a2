package io.unmix.cli;

import io.unmix.internal.bands.Wavelengths;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.job.InputOptions;
import io.unmix.internal.option.OptionGroup;
import io.unmix.internal.passes.Words;
import io.unmix.internal.scene.BandRanges;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Scene;
import io.unmix.internal.storage.Storage;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Describes an image. */
@Command(
    name = "info",
    description = "Show an image's size, bands, wavelengths, no-data value and georeferencing.")
final class InfoCommand implements Callable<Integer>, DeclaredFlags.Owner {
  @CommandLine.Spec private CommandLine.Model.CommandSpec spec;

  @Parameters(
      paramLabel = "IMAGE",
      arity = "1..*",
      description = "Any image that 'run' reads; with --stack, its files.")
  private List<String> images = List.of();

  @Mixin private SparkFlags spark;

  @Override
  public List<OptionGroup> groups() {
    return List.of(InputOptions.GROUP);
  }

  @Override
  public Integer call() {
    Console console = new Console(spec);
    Storage storage = spark.storage();
    Scene scene =
        InputOptions.scene(DeclaredFlags.read(spec), storage)
            .open(images.stream().map(storage::resolve).toList(), 0, console::notice);
    ImageInfo info = scene.info();
    if (info.bands() == 1) {
      console.notice(
          info.file().name()
              + " has one band. If each band is a file, name them all and add --stack.");
    }
    console.field("File", info.file().toString());
    console.field("Format", info.format() + ", " + info.type());
    console.field(
        "Size",
        Text.format(
            "%d lines x %d samples (%,d pixels)", info.lines(), info.samples(), info.pixels()));
    int used = scene.bands().length;
    console.field(
        "Bands",
        info.bands()
            + (used < info.bands()
                ? ", " + used + " in use: " + BandRanges.format(scene.bands())
                : ""));
    Wavelengths wavelengths = info.wavelengths().inNanometres();
    console.field(
        "Wavelengths",
        wavelengths.known()
            ? range(wavelengths.centres())
                + " "
                + wavelengths.unit()
                + (wavelengths.widths().length > 0 ? ", FWHM " + range(wavelengths.widths()) : "")
            : "none");
    console.field(
        "Scaling",
        "gain "
            + range(info.calibration().gains())
            + ", offset "
            + range(info.calibration().offsets()));
    console.field("No-data", Double.isNaN(scene.noData()) ? "none" : Text.number(scene.noData()));
    console.field(
        "Georeference",
        MapGrid.of(info.georeference())
            .map(InfoCommand::describe)
            .orElse(info.georeference().known() ? "control points or a camera model" : "none"));
    return 0;
  }

  private static String describe(MapGrid grid) {
    double[] t = grid.transform();
    return Text.format(
        "%s, corner (%s, %s), pixels of %s x %s",
        grid.systemName(),
        Words.rounded(t[0], 10),
        Words.rounded(t[3], 10),
        Words.rounded(Math.hypot(t[1], t[4]), 8),
        Words.rounded(Math.hypot(t[2], t[5]), 8));
  }

  private static String range(double[] values) {
    String least = Words.rounded(Arrays.stream(values).min().orElseThrow(), 6);
    String most = Words.rounded(Arrays.stream(values).max().orElseThrow(), 6);
    return least.equals(most) ? least : least + " to " + most;
  }
}
