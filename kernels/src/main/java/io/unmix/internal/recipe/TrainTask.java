package io.unmix.internal.recipe;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.math.bands.BandSet;
import io.unmix.internal.math.linalg.Products;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.math.pixels.Pixels;
import io.unmix.internal.math.pixels.Sample;
import io.unmix.internal.math.pixels.Survey;
import io.unmix.internal.method.learning.Embedding;
import io.unmix.internal.method.learning.Folds;
import io.unmix.internal.method.learning.Learner;
import io.unmix.internal.method.nnls.Abundances;
import io.unmix.internal.method.nnls.ActiveSet;
import io.unmix.internal.method.nnls.Dictionary;
import io.unmix.internal.model.Endmembers;
import io.unmix.internal.model.Learned;
import io.unmix.internal.model.Model;
import io.unmix.internal.option.CommonOptions;
import io.unmix.internal.option.Option;
import io.unmix.internal.option.OptionSet;
import io.unmix.internal.option.Settings;
import io.unmix.internal.stage.abundance.AbundanceOptions;
import io.unmix.internal.stage.abundance.Classes;
import io.unmix.internal.stage.abundance.Layer;
import io.unmix.internal.stage.abundance.LearnedSolver;
import io.unmix.internal.stage.abundance.Score;
import io.unmix.internal.stage.abundance.SolvedBlock;
import io.unmix.internal.stage.known.LibraryOptions;
import io.unmix.internal.stage.progress.Stages;
import io.unmix.internal.stage.training.TrainingOptions;
import io.unmix.internal.stage.training.TrainingSet;
import io.unmix.internal.text.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Learns a model from known fractions, and maps each image as {@link ApplyTask} would with it. A
 * front end gathers the training pixels, of one image or of many, and calls {@link #learn} once.
 */
public final class TrainTask extends Task {
  /** Those of a run that may have known fractions. */
  public static final List<Option<?>> OF_RUN =
      OptionSet.all(() -> RunTask.OPTIONS, TrainingOptions.GROUP);

  private static final List<Option<?>> OPTIONS =
      OptionSet.all(
          TrainingOptions.GROUP,
          LibraryOptions.ENDMEMBERS,
          LibraryOptions.CLASSES,
          LibraryOptions.SCALE,
          LibraryOptions.VARIABLE,
          AbundanceOptions.UNCERTAINTY,
          CommonOptions.GROUP);

  /** These ask for what it gives anyway. */
  private static final List<Option<?>> IMPLIED =
      List.of(AbundanceOptions.COVER, AbundanceOptions.FRACTIONS, AbundanceOptions.SUM_TO_ONE);

  /** The pixels of the image that set the embedding. */
  private static final int SAMPLE = 600;

  /** The pure pixels of each class that make a library. */
  public static final int PURE_PER_CLASS = 32;

  private TrainTask(Settings given) {
    super(OPTIONS, given, new KnownMaterials(LibraryOptions.ENDMEMBERS, Classes::of, given));
    TrainingOptions.GROUP.check(given);
    for (Option<?> option : RunTask.OPTIONS) {
      given.refuseIf(
          given.changes(option) && !OPTIONS.contains(option) && !IMPLIED.contains(option),
          "%s does not apply to a map that is learned from %s. Leave it out%s",
          option,
          TrainingOptions.TRAINING,
          option.equals(LibraryOptions.LIBRARY)
              ? given.message(", or give its spectra as %s", LibraryOptions.ENDMEMBERS)
              : "");
    }
  }

  /** The task of a run: this one if fractions are known, and else a {@link RunTask}. */
  public static Task orRun(Settings given) {
    if (given.has(TrainingOptions.TRAINING)) {
      return new TrainTask(given);
    }
    for (Option<?> option : TrainingOptions.GROUP.options()) {
      given.refuseIf(given.has(option), "%s is an option of %s", option, TrainingOptions.TRAINING);
    }
    return new RunTask(given);
  }

  @Override
  public List<Layer> layers() {
    return RunTask.layers(settings);
  }

  @Override
  public Fit fit(TaskInput input) {
    Model model = input.learned().orElseThrow();
    Settings kept = settings.without(() -> OF_RUN);
    // A library was put on the images' scale when the model was learned.
    Task task =
        ApplyTask.of(
            model,
            model.learned().isPresent() ? kept : kept.with(LibraryOptions.SCALE, List.of(1.0)));
    BandSet bands = input.survey().pixels().bandSet();
    return task.fit(input.with(task.align(Map.of(), bands, input.stages()::notice)));
  }

  /**
   * Fits the model.
   *
   * @param survey of all the images that it is for, on the bands of the training pixels
   */
  public Model learn(TrainingSet training, Survey survey, KnownSpectra known, Stages stages) {
    Optional<Endmembers> library =
        Optional.of(new TaskInput(survey, known, stages))
            .filter(input -> settings.has(LibraryOptions.ENDMEMBERS))
            .map(input -> Scaling.settle(materials(input), survey, true, settings, stages))
            .map(Materials::endmembers);
    List<String> classes = library.map(own -> own.mapped().names()).orElse(training.classes());
    int[] order = order(training, classes);
    if (library.isEmpty()) {
      checkAbsent(training, stages);
    }
    if (training.isPure()) {
      return ofPure(training, classes, order, library, survey.pixels().bandSet(), stages);
    }
    Folds folds = training.folds();
    double[][] fractions = training.fractions(order);
    Pixels pixels = survey.pixels();
    double[][] sample = Sample.draw(pixels, settings.get(CommonOptions.SEED)).rows();
    Embedding embedding =
        Embedding.of(sample.length == 0 ? survey.probe() : Spectra.spread(sample, SAMPLE));
    if (embedding.axes().length == 0) {
      throw pixels.refuse("its pixels are all alike, so no fractions can be learned from them");
    }
    double[][] spectra = training.spectra();
    double[][] cover = library.map(own -> cover(own, spectra, pixels)).orElse(new double[0][]);
    Learner.Outcome outcome = Learner.fit(embedding, spectra, fractions, cover, folds);
    return new Model(
            library
                .filter(own -> outcome.choice() != Learner.Choice.LEARNED)
                .orElseGet(() -> Endmembers.of(classes, classSpectra(spectra, fractions))),
            pixels.bandSet(),
            Model.Kind.LEARNED,
            settings)
        .with(
            new Learned(
                outcome.regression(),
                outcome.choice(),
                Score.byClass(fractions, outcome.heldOut()),
                Score.byClass(fractions, outcome.constant())));
  }

  /** Where each class of the maps stands among those of the training set. */
  private int[] order(TrainingSet training, List<String> classes) {
    int[] order = ClassNames.places(classes, training.classes());
    long paired = Arrays.stream(order).filter(place -> place >= 0).distinct().count();
    if (paired < Math.max(order.length, training.classes().size())) {
      throw training.refusal(
          settings.has(LibraryOptions.ENDMEMBERS)
              ? settings.message(
                  "its classes are %s, and those of %s are %s. They must be the same; %s names a library's column of classes",
                  Words.listed(training.classes(), 20),
                  LibraryOptions.ENDMEMBERS,
                  Words.listed(classes, 20),
                  LibraryOptions.CLASSES)
              : "two of its classes have one name: " + Words.listed(classes, 20));
    }
    return order;
  }

  /** The other classes would share the ground of one that no training pixel holds. */
  private void checkAbsent(TrainingSet training, Stages stages) {
    List<String> absent =
        IntStream.range(0, training.classes().size())
            .filter(c -> !training.holds(c))
            .mapToObj(c -> "'" + training.classes().get(c) + "'")
            .toList();
    if (absent.isEmpty()) {
      return;
    }
    if (!training.census() || training.classes().size() - absent.size() < 2) {
      throw training.refusal(
          settings.message(
              "it gives no valid pixel any of %s, so that cannot be learned. Add plots of it, give spectra of all classes with %s, or remove the class",
              Words.listed(absent, 10), LibraryOptions.ENDMEMBERS));
    }
    stages.notice(
        Notice.warning(
            "class-absent",
            "%s gives no valid pixel any of %s, so the map shows none either. Any that lies elsewhere is taken for other classes."
                .formatted(training.name(), Words.listed(absent, 10))));
  }

  /** Pure pixels teach no mixing, so they join any library, whose cover is then mapped. */
  private Model ofPure(
      TrainingSet training,
      List<String> classes,
      int[] order,
      Optional<Endmembers> library,
      BandSet bands,
      Stages stages) {
    List<double[]> spectra = new ArrayList<>();
    List<String> labels = new ArrayList<>();
    for (int c = 0; c < order.length; c++) {
      int index = c;
      library.ifPresent(
          own -> spectra.addAll(List.of(Spectra.select(own.spectra(), own.summed().of(index)))));
      training.pure(order[c]).limit(PURE_PER_CLASS).forEach(spectra::add);
      labels.addAll(Collections.nCopies(spectra.size() - labels.size(), classes.get(c)));
    }
    stages.note(
        "pure-training",
        "The pixels of %s are pure, and teach no mixing. They serve as a library, which has %s spectra."
            .formatted(training.name(), spectra.size()));
    return new Model(
        Endmembers.of(labels, spectra.toArray(double[][]::new)).with(Classes.of(labels)),
        bands,
        Model.Kind.LINEAR,
        settings.without(() -> IMPLIED).with(AbundanceOptions.COVER, true));
  }

  private static double[][] cover(Endmembers library, double[][] spectra, Pixels pixels) {
    Function<PixelBlock, SolvedBlock> solver =
        LearnedSolver.cover(library.spectra(), library.summed(), pixels.bandSet())
            .forSinglePixels();
    double[] fractions = solver.apply(PixelBlock.of(0, spectra)).abundances().values();
    return Products.unflatten(fractions, spectra.length, library.summed().size());
  }

  /** The spectra whose mixtures in the known fractions come nearest to the training pixels. */
  private static double[][] classSpectra(double[][] spectra, double[][] fractions) {
    Dictionary columns = Dictionary.of(Spectra.transpose(fractions));
    Abundances byBand = ActiveSet.solve(columns, columns.correlate(Spectra.transpose(spectra)));
    return Spectra.transpose(Products.unflatten(byBand.values(), spectra[0].length, byBand.rank()));
  }
}
