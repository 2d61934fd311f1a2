package io.unmix.cli;

import io.unmix.error.BadInputException;
import io.unmix.internal.format.Formats;
import io.unmix.internal.job.SceneGenerator;
import io.unmix.internal.math.synthetic.SceneRecipe;
import io.unmix.internal.result.MapSidecars;
import io.unmix.internal.storage.Inputs;
import io.unmix.internal.storage.Location;
import io.unmix.internal.storage.Storage;
import java.io.IOException;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Writes a synthetic scene. */
@Command(
    name = "generate",
    description = "Write a synthetic scene, with its true endmembers and abundances.",
    footer = {
      "%nExample:",
      "  unmix generate --output data/scene --lines 1000 --samples 1000 --rank 6"
    })
final class GenerateCommand implements Callable<Integer> {
  @CommandLine.Spec private CommandLine.Model.CommandSpec spec;

  @Option(
      names = "--output",
      paramLabel = "PATH",
      required = true,
      description = "Writes PATH.img, PATH_endmembers.csv, PATH_abundances.img and two headers.")
  private String output;

  @Option(names = "--overwrite", description = "Replace those files if they exist.")
  private boolean overwrite;

  @Option(names = "--lines", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
  private int lines = 200;

  @Option(names = "--samples", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
  private int samples = 200;

  @Option(
      names = "--bands",
      paramLabel = "N",
      description = "Bands from 400 to 2500 nm (default: ${DEFAULT-VALUE}).")
  private int bands = 100;

  @Option(
      names = "--rank",
      paramLabel = "R",
      description = "The number of random materials (default: ${DEFAULT-VALUE}).")
  private int rank = 4;

  @Option(
      names = "--endmembers",
      paramLabel = "FILE",
      description = "Mix these spectra in place of random ones.")
  private @Nullable String endmembers;

  @Option(
      names = "--per-pixel",
      paramLabel = "K",
      description = "The most materials in one pixel (default: ${DEFAULT-VALUE}).")
  private int perPixel = 3;

  @Option(
      names = "--max-abundance",
      paramLabel = "A",
      description = "The largest share of one material in a pixel (default: 1).")
  private double maxAbundance = 1;

  @Option(
      names = "--snr",
      paramLabel = "DB",
      description = "The signal-to-noise ratio in decibels, or Infinity (default: 35).")
  private double snr = 35;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Seeds the spectra, the maps and the noise (default: 0).")
  private long seed;

  @Option(
      names = "--polygons",
      description =
          "Place the scene on a map with 10 m pixels, and also write PATH_training.geojson (each material's purest patch in the west), PATH_plots.geojson (true fractions in the east) and PATH_zones.geojson (the two halves).")
  private boolean polygons;

  @Mixin private SparkFlags spark;

  @Override
  public Integer call() throws IOException {
    Storage storage = spark.storage();
    Inputs inputs = new Inputs();
    SceneGenerator generator = inputs.during(storage, () -> generator(storage));
    Location stem = storage.resolve(output.replaceFirst("(?i)\\.(img|hdr)$", ""));
    List<String> names =
        polygons
            ? SceneGenerator.filesWithPolygons(stem.name())
            : SceneGenerator.files(stem.name());
    List<Location> files = names.stream().map(stem.parent()::child).toList();
    for (Location file : files) {
      inputs.checkSpared(file);
      if (file.exists() && !(overwrite && file.isFile())) {
        throw file.refuse(
            "the output already exists. Choose another --output, or replace it with --overwrite");
      }
    }
    Console console = new Console(spec);
    console.stage("Generating " + lines + " x " + samples + " pixels");
    List<String> sidecars = MapSidecars.of(names, stem.parent().list());
    write(generator, files);
    for (String name : overwrite ? sidecars : List.<String>of()) {
      if (!names.contains(name) && stem.parent().child(name).isFile()) {
        stem.parent().child(name).delete();
      }
    }
    console.field("Image", files.get(0).toString());
    console.field("Endmembers", files.get(2).toString());
    console.field("Abundances", files.get(3).toString());
    if (polygons) {
      console.field("Training", files.get(5).toString());
      console.field("Plots", files.get(6).toString());
      console.field("Zones", files.get(7).toString());
    }
    return 0;
  }

  private SceneGenerator generator(Storage storage) {
    SceneRecipe recipe = new SceneRecipe(lines, samples, perPixel, maxAbundance, snr, seed);
    if (endmembers == null) {
      return SceneGenerator.ofRandomSpectra(recipe, rank, bands);
    }
    if (Stream.of("--rank", "--bands")
        .anyMatch(spec.commandLine().getParseResult()::hasMatchedOption)) {
      throw new BadInputException(
          "--endmembers decides the rank and the bands. Leave out --rank and --bands");
    }
    return SceneGenerator.ofLibrary(recipe, Formats.readLibrary(storage.resolve(endmembers)));
  }

  /** Under other names first, so that a failure leaves what was there. */
  private void write(SceneGenerator generator, List<Location> files) throws IOException {
    String prefix = "_" + UUID.randomUUID() + "-";
    List<Location> drafts =
        files.stream().map(file -> file.parent().child(prefix + file.name())).toList();
    try {
      drafts.get(0).write("");
    } catch (IOException e) {
      throw files.get(0).refuse("cannot be written. Choose another --output", e);
    }
    try {
      if (polygons) {
        generator.writeWithPolygons(drafts);
      } else {
        generator.write(drafts);
      }
      for (int i = 0; i < files.size(); i++) {
        files.get(i).delete();
        drafts.get(i).moveTo(files.get(i));
      }
    } finally {
      for (Location draft : drafts) {
        draft.delete();
      }
    }
  }
}
