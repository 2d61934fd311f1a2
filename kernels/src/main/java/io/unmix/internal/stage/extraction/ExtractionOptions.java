package io.unmix.internal.stage.extraction;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.method.fgnsr.FgnsrOptions;
import io.unmix.internal.method.fgnsr.Postprocessing;
import io.unmix.internal.method.purepixel.Aggregation;
import io.unmix.internal.option.Option;
import io.unmix.internal.option.OptionGroup;
import io.unmix.internal.option.Settings;
import io.unmix.internal.option.ValueType;
import java.util.Optional;

/** How to find the endmembers: the options, and settings of them with the choices filled in. */
public record ExtractionOptions(Settings settings) {
  public static final int MOST_MATERIALS = 256;
  public static final int MOST_CLUSTERS = 2_000;
  private static final int LEAST_DEFAULT_CLUSTERS = 200;
  private static final int CLUSTERS_PER_MATERIAL = 40;
  private static final int MOST_DEFAULT_CLUSTERS = 1000;
  private static final int MOST_TRIALS = 1000;

  public static final OptionGroup GROUP = new OptionGroup("Finding endmembers");

  public static final Option<Integer> RANK =
      GROUP
          .option("rank", "R", ValueType.INTEGER)
          .unsetBy("auto")
          .everyday()
          .mustBe("between 1 and " + MOST_MATERIALS, value -> value >= 1 && value <= MOST_MATERIALS)
          .help("The number of materials to find. The default, auto, estimates it.");
  public static final Option<Extractor> EXTRACTOR =
      GROUP
          .word("extractor", Extractor.FGNSR)
          .help("The method: %s.", ValueType.words(Extractor.class).expected());
  public static final Option<Candidates> CANDIDATES =
      GROUP
          .option("candidates", "KIND", ValueType.words(Candidates.class))
          .expert()
          .help(
              "Choose among all pixels, or among the centroids of a preselection. Default: centroids for fgnsr, else pixels.");
  public static final Option<Integer> CLUSTERS =
      GROUP
          .count("clusters", "C")
          .expert()
          .help("The size of the preselection. Default: 40 per material, from 200 to 1000.");
  public static final Option<Boolean> REFINE =
      GROUP
          .option("refine", "", ValueType.SWITCH)
          .negatable()
          .expert()
          .help(
              "Improve the extractor's choice among the centroids. Only fgnsr refines by default.");
  public static final Option<Boolean> NO_SCREEN =
      GROUP
          .toggle("noScreen")
          .help(
              "Take saturated pixels, spikes, faulty detector elements and bands of noise as they are.");
  public static final Option<Integer> FGNSR_ITERATIONS =
      GROUP
          .count("fgnsrIterations", "N")
          .byDefault(FgnsrOptions.DEFAULT.iterations())
          .onlyWith(EXTRACTOR, Extractor.FGNSR)
          .expert()
          .help("its steps.");
  public static final Option<Postprocessing> POSTPROCESS =
      GROUP
          .word("postprocess", FgnsrOptions.DEFAULT.postprocessing())
          .onlyWith(EXTRACTOR, Extractor.FGNSR)
          .expert()
          .help("read its solution by spa or by its diagonal.");
  public static final Option<Double> NOISE_LEVEL =
      GROUP
          .option("noiseLevel", "P", ValueType.NUMBER)
          .onlyWith(EXTRACTOR, Extractor.FGNSR, Extractor.BRASSENS)
          .mustBe("a percentage below 100", value -> value >= 0 && value < 100)
          .expert()
          .help(
              "the residual in percent that the one steers to, and that the other tolerates in a pixel.");
  public static final Option<Integer> SMOOTHING =
      GROUP
          .count("smoothing", "N")
          .onlyWith(EXTRACTOR, Extractor.SSPA, Extractor.SVCA, Extractor.ALLS)
          .expert()
          .help(
              "the pixels that make one endmember. Default: 0.5%% of the valid pixels, at most 1000.");
  public static final Option<Aggregation> AGGREGATION =
      GROUP
          .word("aggregation", Aggregation.MEDIAN)
          .onlyWith(EXTRACTOR, Extractor.SSPA, Extractor.SVCA)
          .expert()
          .help("take their median or their mean.");
  public static final Option<Integer> TRIALS =
      GROUP
          .option("trials", "N", ValueType.INTEGER)
          .byDefault(1)
          .onlyWith(EXTRACTOR, Extractor.VCA, Extractor.SVCA, Extractor.ALLS)
          .mustBe("between 1 and " + MOST_TRIALS, value -> value >= 1 && value <= MOST_TRIALS)
          .expert()
          .help("keep the best of N random runs by error.");
  public static final Option<Integer> PIXEL_MATERIALS =
      GROUP
          .count("pixelMaterials", "K")
          .onlyWith(EXTRACTOR, Extractor.BRASSENS)
          .expert()
          .help(
              "the most materials in one pixel. Default: the abundances' limit for each pixel, or 2.");

  /** For a batch. */
  public static final OptionGroup BATCH = new OptionGroup("Several images");

  public static final Option<Boolean> SHARED_ENDMEMBERS =
      BATCH
          .toggle("sharedEndmembers")
          .help("Find one set of endmembers across all images, rather than one for each.");

  /** What an extractor chooses among. */
  public enum Candidates {
    PIXELS,
    CENTROIDS
  }

  /** Refuses impossible values and combinations. */
  public ExtractionOptions {
    GROUP.check(settings);
    int clusters = settings.find(CLUSTERS).orElse(MOST_CLUSTERS);
    settings.refuseIf(
        clusters < settings.find(RANK).orElse(1) || clusters > MOST_CLUSTERS,
        "%s must be between the rank and %d, got %d",
        CLUSTERS,
        MOST_CLUSTERS,
        clusters);
    Extractor extractor = settings.get(EXTRACTOR);
    boolean typical = extractor == Extractor.ARCHETYPAL;
    boolean refine = settings.find(REFINE).orElse(typical);
    settings.refuseIf(
        typical && (!refine || settings.find(CANDIDATES).equals(Optional.of(Candidates.PIXELS))),
        "%s archetypal starts from refined centroids, so it takes neither %s pixels nor %s turned off",
        EXTRACTOR,
        CANDIDATES,
        REFINE);
    boolean clustered = settings.has(CLUSTERS) || refine;
    Candidates candidates =
        settings
            .find(CANDIDATES)
            .orElse(
                clustered || extractor == Extractor.FGNSR
                    ? Candidates.CENTROIDS
                    : Candidates.PIXELS);
    boolean centroids = candidates == Candidates.CENTROIDS;
    settings.refuseIf(
        clustered && !centroids,
        "%s and %s work on centroids, so they cannot be combined with %s pixels",
        CLUSTERS,
        REFINE,
        CANDIDATES);
    settings.refuseIf(
        centroids && SMOOTHING.appliesTo(settings),
        "%s averages pixels itself, so it cannot be combined with %s centroids, %s or %s",
        extractor,
        CANDIDATES,
        CLUSTERS,
        REFINE);
    settings.refuseIf(
        refine && extractor == Extractor.BRASSENS,
        "%s would trade the interior endmembers of brassens for exterior ones. Leave it out",
        REFINE);
    settings =
        settings
            .with(CANDIDATES, candidates)
            .with(
                REFINE,
                settings
                    .find(REFINE)
                    .orElse(typical || (extractor == Extractor.FGNSR && centroids)));
  }

  /**
   * The options of an extraction that is followed by unmixing. Brassens assumes the abundances'
   * limit for each pixel, unless it has been given its own.
   */
  public static ExtractionOptions before(Settings settings, Optional<Integer> maxMaterials) {
    boolean inherits = PIXEL_MATERIALS.appliesTo(settings) && !settings.has(PIXEL_MATERIALS);
    return new ExtractionOptions(
        maxMaterials
            .filter(most -> inherits)
            .map(most -> settings.with(PIXEL_MATERIALS, most))
            .orElse(settings));
  }

  /** The leaves to grow for a number of materials. */
  public int clustersFor(int materials) {
    return settings.has(CLUSTERS)
        ? Math.max(settings.get(CLUSTERS), materials)
        : Math.max(
            LEAST_DEFAULT_CLUSTERS,
            Math.min(MOST_DEFAULT_CLUSTERS, CLUSTERS_PER_MATERIAL * materials));
  }

  /** Tells the user of a rank that was not given. */
  public static Notice rankNotice(int rank, String reason, Settings settings) {
    return Notice.note(
        "rank",
        settings.message("Taking %d material(s): %s. %s sets another number.", rank, reason, RANK));
  }
}
