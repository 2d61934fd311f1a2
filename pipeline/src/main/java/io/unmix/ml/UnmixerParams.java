package io.unmix.ml;

import io.unmix.internal.stage.abundance.AbundanceOptions;
import org.apache.spark.ml.linalg.Matrix;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.param.StringArrayParam;

/** The parameters that {@link Unmixer} and its model share. */
public sealed interface UnmixerParams extends Params permits Unmixer, UnmixerModel {
  /** The column of spectra, as ML vectors (default: features). */
  default Param<String> inputCol() {
    return new Param<>(uid(), "inputCol", "the column of spectra");
  }

  /** The new column of abundances (default: abundances). It is null for an invalid pixel. */
  default Param<String> outputCol() {
    return new Param<>(uid(), "outputCol", "the new column of abundances");
  }

  /** The new column of root-mean-square errors (default: residual); empty for none. */
  default Param<String> residualCol() {
    return new Param<>(uid(), "residualCol", "the new column of root-mean-square errors");
  }

  /** The spectra, bands by materials. An estimator without them finds them. */
  default Param<Matrix> endmembers() {
    return new Param<>(uid(), "endmembers", "the spectra, bands by materials");
  }

  /** The name of each of the given spectra; in a model, of each endmember. */
  default StringArrayParam names() {
    return new StringArrayParam(this, "names", "the name of each spectrum");
  }

  /** Each endmember's class, if the abundances are to be summed by class in order of appearance. */
  default StringArrayParam classes() {
    return new StringArrayParam(this, "classes", "the class of each endmember");
  }

  /** As the flag --solver (default: auto). */
  default Param<String> solver() {
    return OptionParams.typed(uid(), AbundanceOptions.SOLVER);
  }

  /** The most materials in each pixel; unset for no limit. */
  default IntParam maxMaterials() {
    return (IntParam) OptionParams.of(uid(), AbundanceOptions.MAX_MATERIALS);
  }

  /** Whether each pixel's abundances must add up to one (default: false). */
  default BooleanParam sumToOne() {
    return (BooleanParam) OptionParams.of(uid(), AbundanceOptions.SUM_TO_ONE);
  }
}
