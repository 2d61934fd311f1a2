package io.unmix.ml;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.alignment.Coverage;
import io.unmix.internal.math.bands.BandSet;
import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.model.Endmembers;
import io.unmix.internal.model.Model;
import io.unmix.internal.option.Settings;
import io.unmix.internal.recipe.LearnedTask;
import io.unmix.internal.recipe.ModelMaterials;
import io.unmix.internal.stage.abundance.HeldOutSpectra;
import io.unmix.internal.stage.abundance.LearnedSolver;
import io.unmix.internal.stage.abundance.Price;
import io.unmix.internal.stage.abundance.Projector;
import io.unmix.internal.stage.abundance.SolvedBlock;
import io.unmix.internal.stage.abundance.TunedSolver;
import io.unmix.internal.stage.abundance.Weighting;
import io.unmix.internal.stage.screening.Fill;
import io.unmix.internal.stage.screening.RowPixels;
import io.unmix.internal.stage.screening.SpanScreen;
import io.unmix.internal.stage.screening.Validity;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Solves one row. As a function of a column, it leaves Spark free to prune and to push filters. */
final class RowSolver implements UDF1<@Nullable Vector, @Nullable Row> {
  static final String ABUNDANCES = "abundances";
  static final String RESIDUAL = "residual";
  static final String UNCERTAINTY = "uncertainty";
  static final StructType RESULT =
      new StructType()
          .add(ABUNDANCES, SQLDataTypes.VectorType())
          .add(RESIDUAL, DataTypes.DoubleType)
          .add(UNCERTAINTY, SQLDataTypes.VectorType());

  private static final long serialVersionUID = 1;

  /** Makes a solver of single pixels for one thread. */
  private interface Solving extends Supplier<Function<PixelBlock, SolvedBlock>>, Serializable {}

  private final Solving solver;
  private final int bands;
  private final Validity validity;
  private final @Nullable SpanScreen screen;

  /**
   * By the length of a vector, where the solver's bands stand in it. The usual length comes first.
   */
  private final Map<Integer, int[]> layouts;

  private transient @Nullable Function<PixelBlock, SolvedBlock> prepared;

  private RowSolver(
      Solving solver,
      double[][] spectra,
      Map<Integer, int[]> layouts,
      UnmixerModel stage,
      StructField column) {
    Settings settings = OptionParams.settings(stage, OptionParams.SOLVING);
    bands = spectra[0].length;
    validity =
        new Validity(
            ScreenParams.fill(stage, !settings.has(Fill.NODATA) && !Columns.isOfImage(column)),
            Validity.Declared.marking(settings.find(Fill.NODATA).orElse(Double.NaN)),
            bands);
    screen = ScreenParams.screen(stage, spectra, settings).orElse(null);
    this.solver = solver;
    this.layouts = layouts;
  }

  /** Matches the model's bands with those that a column states, and refuses if it cannot. */
  static RowSolver of(UnmixerModel stage, StructField column) {
    Model model = ModelParams.get(stage);
    Endmembers endmembers = model.endmembers();
    Optional<BandSet> rows = ModelParams.rows(stage);
    Consumer<Notice> notices =
        notice -> LoggerFactory.getLogger(UnmixerModel.class).warn(notice.text());
    Map<Integer, int[]> layouts = new LinkedHashMap<>();
    OptionalInt size = Columns.statedSize(column);
    if (rows.isEmpty() || size.isEmpty()) {
      BandSet own = rows.orElse(model.bands());
      layouts.put(own.used().length, own.placesOf(model.bands().used()));
      layouts.putIfAbsent(own.total(), model.bands().used());
      if (own.wavelengths().known()) {
        notices.accept(
            Notice.note(
                "column-bands",
                "Column '"
                    + column.name()
                    + "' states no wavelengths, so it is taken to have the model's bands."));
      }
      return new RowSolver(solving(model), endmembers.spectra(), layouts, stage, column);
    }
    BandSet stated = Columns.bands(column, size.getAsInt());
    if (model.learned().isPresent()) {
      Model own = LearnedTask.on(model, stated, model.options());
      layouts.put(size.getAsInt(), stated.placesOf(own.bands().used()));
      return new RowSolver(solving(own), own.endmembers().spectra(), layouts, stage, column);
    }
    Coverage moved = Coverage.of(endmembers, model.bands(), stated, notices);
    layouts.put(size.getAsInt(), stated.placesOf(moved.bands()));
    if (!moved.whole() && model.weighting().weighs()) {
      notices.accept(
          Notice.note(
              "weights-unused", "The model's weights are for other bands, and are left out."));
    }
    Model resampled =
        new Model(
                endmembers.with(moved.spectra()),
                stated.using(moved.bands()),
                model.kind(),
                model.options())
            .with(moved.whole() ? ModelMaterials.weightingOn(model, stated) : Weighting.NONE)
            .with(
                model
                    .price()
                    .orElseThrow()
                    .times((double) moved.bands().length / endmembers.bands()));
    return new RowSolver(solving(resampled), moved.spectra(), layouts, stage, column);
  }

  private static Solving solving(Model model) {
    if (model.learned().isPresent()) {
      LearnedSolver learned = model.learned().get().solver(model);
      return () -> learned.forOneThread(SolvedBlock.NOTHING);
    }
    Endmembers endmembers = model.endmembers();
    Projector projector =
        Projector.of(endmembers.spectra(), model.bands(), model.weighting(), model.options());
    Price stored = model.price().orElseThrow();
    TunedSolver solver = stored.solverFor(projector, endmembers.summed(), model.options());
    if (!solver.holdsOut()) {
      return solver::forSinglePixels;
    }
    Price price =
        stored.spreads().length == solver.classes().size() ? stored : unsampled(stored, solver);
    return () -> solver.forSinglePixels().andThen(price::deviate);
  }

  /** A single row cannot tell how the classes mix, or how much the library misses. */
  private static Price unsampled(Price price, TunedSolver solver) {
    LoggerFactory.getLogger(UnmixerModel.class)
        .warn(
            "The model was not fitted with uncertainty on these bands, so its deviations come from the library alone, and may be too small.");
    return price.with(HeldOutSpectra.of(solver, new double[0][]).spreads());
  }

  /** Each task has a copy of its own, so none waits for another. */
  @Override
  public synchronized @Nullable Row call(@Nullable Vector spectrum) {
    if (spectrum == null) {
      return null;
    }
    int length =
        layouts.containsKey(spectrum.size()) ? spectrum.size() : layouts.keySet().iterator().next();
    PixelBlock pixel =
        RowPixels.Rows.of(0, new double[][] {FramePixels.spectrum(spectrum, length)})
            .checked(validity, Objects.requireNonNull(layouts.get(length)));
    pixel = screen == null ? pixel : screen.apply(pixel);
    if (!pixel.valid()[0]) {
      return null;
    }
    prepared = prepared == null ? solver.get() : prepared;
    SolvedBlock solved = prepared.apply(pixel);
    return RowFactory.create(
        Vectors.dense(solved.abundances().pixel(0)).compressed(),
        solved.residual(0, bands),
        solved.layer().length == 0 ? null : Vectors.dense(solved.layer()));
  }
}
