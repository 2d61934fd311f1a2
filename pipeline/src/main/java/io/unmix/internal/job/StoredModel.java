package io.unmix.internal.job;

import io.unmix.internal.abundance.AbundanceOptions;
import io.unmix.internal.abundance.Classes;
import io.unmix.internal.bands.BandSet;
import io.unmix.internal.format.csv.EndmemberCsv;
import io.unmix.internal.library.Library;
import io.unmix.internal.model.Endmembers;
import io.unmix.internal.model.Model;
import io.unmix.internal.model.ModelJson;
import io.unmix.internal.nmf.MinVolumeStages;
import io.unmix.internal.option.Option;
import io.unmix.internal.option.Settings;
import io.unmix.internal.passes.Progress;
import io.unmix.internal.passes.Stages;
import io.unmix.internal.reports.StageReports;
import io.unmix.internal.result.StoredResult;
import io.unmix.internal.scene.BandRanges;
import io.unmix.internal.storage.Location;
import io.unmix.internal.summary.Summary;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The model of a result, or of a saved stage. A result from before there was a file for it still
 * has one.
 */
public record StoredModel(Location source, Model model) {
  /** Reads a {@code model.json}, or the model in a directory. */
  public static StoredModel read(Location source) {
    try {
      Location file = source.isFile() ? source : source.child(Model.FILE);
      String name =
          "the model of " + (file.name().equals(Model.FILE) ? file.parent() : file).name();
      if (file.isFile()) {
        return new StoredModel(
            source,
            ModelJson.read(
                new String(file.readAll(Integer.MAX_VALUE - 8, "a model"), StandardCharsets.UTF_8),
                name));
      }
      Optional<StoredResult> result = source.exists() ? StoredResult.in(source) : Optional.empty();
      if (result.isEmpty()) {
        throw source.refuse(
            source.exists()
                ? "this is no result of Unmix. Name a directory with a summary.json; of a batch, that of one image"
                : "no such result");
      }
      Summary summary = result.get().summary();
      if (summary.run().files().contains(Model.FILE)) {
        throw file.refuse("the result has lost this file. Run its job again");
      }
      return new StoredModel(
          source, fromSummary(summary, source.child(StoredResult.ENDMEMBERS), name));
    } catch (IOException e) {
      throw source.refuse("cannot be read", e);
    }
  }

  /** Such a result has no price, and lacks the widths and names of its bands. */
  private static Model fromSummary(Summary summary, Location table, String name)
      throws IOException {
    Library spectra = EndmemberCsv.read(table);
    int[] used = BandRanges.parse(summary.image().bandsUsed(), summary.image().bands());
    List<String> grouped = summary.classes().values().stream().flatMap(List::stream).toList();
    if (used.length != spectra.bands() || !spectra.names().containsAll(grouped)) {
      throw table.refuse("it has been changed, and no longer fits the result's summary");
    }
    Map<String, String> classOf = new HashMap<>();
    summary
        .classes()
        .forEach((label, members) -> members.forEach(member -> classOf.put(member, label)));
    Classes classes =
        grouped.isEmpty()
            ? Classes.NONE
            : Classes.ordered(
                spectra.names().stream().map(member -> classOf.getOrDefault(member, "")).toList(),
                List.copyOf(summary.classes().keySet()));
    Model.Kind kind =
        summary.reports().find(StageReports.MESMA).isPresent()
            ? Model.Kind.MESMA
            : Model.Kind.LINEAR;
    Map<String, String> reading = new TreeMap<>();
    for (Option<?> option : Reading.PASSED_ON) {
      Optional.ofNullable(summary.run().options().get(option.name()))
          .ifPresent(value -> reading.put(option.name(), value.toString()));
    }
    return new Model(
            Endmembers.of(spectra.names(), spectra.spectra()).with(classes),
            BandSet.ofUsed(name, summary.image().bands(), used, spectra.wavelengths(), List.of()),
            kind,
            options(summary, kind))
        .readAs(reading);
  }

  private static Settings options(Summary summary, Model.Kind kind) {
    Map<String, @Nullable Object> values = new HashMap<>(summary.run().options());
    values.keySet().retainAll(kind.options().stream().map(Option::name).toList());
    Settings given = Settings.NONE.withAll(kind.options(), values);
    return summary.reports().find(StageReports.FACTORIZATION).isPresent()
        ? Settings.NONE.with(AbundanceOptions.DENSE, true)
        : summary
            .reports()
            .find(StageReports.MIN_VOLUME)
            .map(
                simplex ->
                    MinVolumeStages.abundances(
                            given, simplex.evenlyLit(), new Stages(Progress.SILENT))
                        .settings())
            .orElse(given);
  }
}
