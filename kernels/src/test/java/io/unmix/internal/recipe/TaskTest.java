package io.unmix.internal.recipe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.unmix.arrays.UnmixingModel;
import io.unmix.diagnostics.Notice;
import io.unmix.error.BadInputException;
import io.unmix.internal.math.bands.BandSet;
import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.Survey;
import io.unmix.internal.math.synthetic.RandomSpectra;
import io.unmix.internal.math.synthetic.SceneRecipe;
import io.unmix.internal.math.synthetic.SyntheticScene;
import io.unmix.internal.method.nmf.AbundanceStore;
import io.unmix.internal.model.Endmembers;
import io.unmix.internal.model.Model;
import io.unmix.internal.model.ModelJson;
import io.unmix.internal.option.Option;
import io.unmix.internal.option.Settings;
import io.unmix.internal.option.Spelling;
import io.unmix.internal.stage.abundance.Layer;
import io.unmix.internal.stage.abundance.Weighting;
import io.unmix.internal.stage.known.LibraryOptions;
import io.unmix.internal.stage.outcome.FoundEndmembers;
import io.unmix.internal.stage.progress.Progress;
import io.unmix.internal.stage.progress.Stages;
import io.unmix.internal.stage.screening.RowPixels;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the tasks make of settings, and the stages that they run, without a file or Spark. */
class TaskTest {
  private static final Map<String, Function<Settings, Task>> TASKS =
      Map.of(
          "run",
          RunTask::new,
          "extract",
          ExtractTask::new,
          "nmf",
          NmfTask::new,
          "mesma",
          MesmaTask::new,
          "detect",
          DetectTask::new);
  private static final List<Option<?>> ALL =
      Stream.of(RunTask.OPTIONS, NmfTask.OPTIONS, MesmaTask.OPTIONS, DetectTask.OPTIONS)
          .flatMap(List::stream)
          .toList();
  private static final int BANDS = 24;
  private static final double[][] SPECTRA = RandomSpectra.draw(3, BANDS, 7);
  private static final double[][] PIXELS = pixels();

  private final List<String> begun = new ArrayList<>();
  private final Stages stages =
      new Stages(
          new Progress() {
            @Override
            public void notice(Notice notice) {}

            @Override
            public void stage(String description) {
              begun.add(description);
            }
          });

  private static double[][] pixels() {
    SyntheticScene scene = new SyntheticScene(new SceneRecipe(30, 30, 2, 1, 40, 2), SPECTRA);
    return IntStream.range(0, 900)
        .mapToObj(p -> scene.spectrum(p / 30, p % 30, scene.abundances(p / 30, p % 30)))
        .toArray(double[][]::new);
  }

  /** From words such as {@code rank=3 dense}. */
  private static Settings settings(String words) {
    Settings settings = Settings.none(Spelling.FLAGS);
    for (String word : words.isEmpty() ? new String[0] : words.split(" ")) {
      String[] parts = (word + "=true").split("=");
      settings = settings.withNamed(ALL, parts[0], parts[1]);
    }
    return settings;
  }

  private static RowPixels rows() {
    return RowPixels.of(PIXELS, Wavelengths.NONE, Settings.NONE);
  }

  private Fit run(String words) {
    RowOptions given =
        new RowOptions(settings(words))
            .with(LibraryOptions.ENDMEMBERS, new ArraySpectra("the spectra", SPECTRA, List.of()));
    return given.fit(new RunTask(given.settings()), rows(), stages);
  }

  @ParameterizedTest
  @CsvSource({
    "run, endmembers=a rank=3, '--rank is for finding endmembers, and --endmembers gives them'",
    "run, endmembers=a library=b, --library is for finding endmembers",
    "run, endmembers=a sharedEndmembers, --shared-endmembers is for finding endmembers",
    "run, library=a extractor=vca, --extractor is for endmembers from the image itself",
    "run, library=a identify=b, --identify is for endmembers from the image itself",
    "run, fixed=a endmembers=b, --endmembers is for spectra that are all known",
    "run, fixed=a adapt, --adapt is for spectra that are all known",
    "run, fixed=a sharedEndmembers, cannot be combined with --fixed",
    "run, fixed=a identifyAngle=3, --identify-angle needs --identify",
    "run, classes=kind, --classes needs --endmembers or --library",
    "run, adapt, --adapt needs --endmembers or --library",
    "run, identify=a endmemberScale=2, --endmember-scale needs --endmembers",
    "run, endmembers=a endmemberScale=0, must be a positive number",
    "run, endmembers=a dense maxMaterials=2, cannot be combined",
    "run, endmembers=a avgMaterials=2 maxError=9, two budgets",
    "run, endmembers=a maxMaterials=0, at least 1",
    "run, endmembers=a solver=active-set maxMaterials=2, plain NNLS",
    "run, incidence=10, --incidence is an option of --transform hapke",
    "extract, endmemberScale=2, --endmember-scale needs --library",
    "nmf, method=sgm dense, --dense is for --method min-volume",
    "nmf, method=sgm flux fixed=a, --flux rescales every spectrum",
    "nmf, method=sgm roughness=first, --roughness needs a --smoothness",
    "nmf, method=sgm init=random, needs the number of materials",
    "nmf, method=sgm init=random rank=3 endmembers=a, so does --init random",
    "nmf, method=min-volume extractor=spa, --extractor chooses a start",
    "nmf, method=min-volume fixed=a extractor=spa, --extractor chooses a start",
    "nmf, method=min-volume endmembers=a, min-volume makes its own",
    "mesma, library=a, mesma needs --library",
    "detect, '', detect needs --targets"
  })
  void contradictionsAreRefusedBeforeAnyFileIsRead(String task, String words, String cause) {
    assertThatThrownBy(() -> TASKS.get(task).apply(settings(words)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @CsvSource({
    "run, '', rank extractor fgnsrIterations solver seed, endmembers endmemberScale identifyAngle trials",
    "run, endmembers=a, endmembers endmemberScale endmemberLayout adapt noScreen seed, rank extractor library",
    "run, library=a, library rank clusters classes, extractor endmembers sharedEndmembers",
    "run, fixed=a identify=b, fixed identify identifyAngle endmemberLayout rank, adapt classes",
    "extract, '', rank transform, solver dense",
    "nmf, method=sgm, cost rank extractor, solver projection",
    "nmf, method=min-volume, rank solver, extractor cost",
    "mesma, library=a classes=b, levels shade noScreen, seed rank solver",
    "detect, targets=a, targets endmemberLayout seed, solver noScreen"
  })
  void onlyTheOptionsThatApplyAreListed(String task, String words, String listed, String absent) {
    assertThat(TASKS.get(task).apply(settings(words)).options())
        .containsKeys(listed.split(" "))
        .doesNotContainKeys(absent.split(" "));
  }

  @Test
  void theListHoldsTheChoicesThatFollowFromOthers() {
    assertThat(new RunTask(settings("fixed=a cover")).options())
        .containsEntry("extractor", "archetypal")
        .containsEntry("refine", true)
        .containsEntry("dense", true);
    assertThat(new RunTask(settings("extractor=brassens maxMaterials=3")).options())
        .containsEntry("pixelMaterials", 3);
  }

  @Test
  void aSwitchThatIsOffContradictsNothing() {
    assertThat(new RunTask(settings("adapt=false")).options()).doesNotContainKey("adapt");
  }

  @Test
  void aSearchThatTheFrontEndHasRunIsNotRunAgain() {
    Task task = new ExtractTask(settings("rank=3"));
    Survey survey = Survey.of(rows()).orElseThrow();
    KnownSpectra none = task.align(Map.of(), rows().bandSet(), stages::notice);
    double[][] searched =
        task.fit(new TaskInput(survey, none, stages)).model().endmembers().spectra();
    FoundEndmembers found = task.search().orElseThrow().search(survey, false, stages).found();
    assertThat(begun).isNotEmpty();
    begun.clear();
    Fit fit =
        task.fit(
            new TaskInput(
                survey,
                none,
                Optional.of(found),
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                AbundanceStore.inMemory(),
                stages));
    assertThat(begun).isEmpty();
    assertThat(fit.model().endmembers().spectra()).isDeepEqualTo(searched);
    assertThat(fit.mapping()).isEmpty();
  }

  @Test
  void anOptionThatIsGivenReplacesThoseOfTheModelThatGoWithIt() {
    Model model = run("maxMaterials=2 solver=nnomp sumToOne").model();
    assertThat(ApplyTask.of(model, settings("")).options())
        .containsEntry("maxMaterials", 2)
        .containsEntry("solver", "nnomp");
    assertThat(ApplyTask.of(model, settings("dense")).options())
        .containsEntry("maxMaterials", null)
        .containsEntry("solver", "auto")
        .containsEntry("sumToOne", true);
    assertThat(ApplyTask.of(model, settings("cover")).options())
        .containsEntry("sumToOne", false)
        .containsEntry("maxMaterials", 2);
  }

  @Test
  void aModelIsAppliedByTheTaskOfItsKind() {
    Model targets =
        new Model(Endmembers.of(SPECTRA), rows().bandSet(), Model.Kind.DETECTOR, Settings.NONE);
    assertThat(ApplyTask.of(targets, settings("seed=3")).layers()).containsExactly(Layer.SCORES);
    assertThatThrownBy(() -> ApplyTask.of(targets, settings("dense")))
        .hasMessage("--dense does not apply to a model of targets");
  }

  @Test
  void aModelsWeightsFollowItsBandsIntoAnotherOrder() throws IOException {
    double[] centres = IntStream.range(0, BANDS).mapToDouble(band -> 400 + 20 * band).toArray();
    Model weighted =
        new Model(
                Endmembers.of(SPECTRA),
                BandSet.all("the model", BANDS, Wavelengths.of(centres)),
                Model.Kind.LINEAR,
                settings("dense"))
            .with(Weighting.of(RandomSpectra.draw(4, BANDS, 1)));
    assertThat(weighted.weighting().weighs()).isTrue();
    UnmixingModel model = UnmixingModel.read(new StringReader(ModelJson.write(weighted)));
    double[][] expected = model.apply(PIXELS, centres).abundances();
    int[] reversed = IntStream.range(0, BANDS).map(band -> BANDS - 1 - band).toArray();
    double[][] applied =
        model
            .apply(
                Spectra.columns(PIXELS, reversed),
                Spectra.columns(new double[][] {centres}, reversed)[0])
            .abundances();
    for (int p = 0; p < applied.length; p++) {
      assertThat(applied[p]).containsExactly(expected[p], within(1e-9));
    }
  }
}
