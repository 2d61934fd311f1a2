package io.unmix.internal.job;

import io.unmix.diagnostics.Notice;
import io.unmix.error.BadInputException;
import io.unmix.internal.format.csv.Records;
import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.model.Endmembers;
import io.unmix.internal.model.Model;
import io.unmix.internal.report.BatchPage;
import io.unmix.internal.report.Report;
import io.unmix.internal.result.BatchDirectory;
import io.unmix.internal.result.Rerun;
import io.unmix.internal.result.StoredModel;
import io.unmix.internal.result.StoredResult;
import io.unmix.internal.secret.Secrets;
import io.unmix.internal.stage.known.LibraryOptions;
import io.unmix.internal.storage.Location;
import io.unmix.internal.summary.Summary;
import io.unmix.internal.text.Words;
import io.unmix.internal.zones.Areas;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes the table of areas and the page that span the images of a batch. */
final class BatchOverview {
  /** One image's result, as it is stored. */
  private record Mapped(String name, Summary summary, Areas areas, Model model, boolean rejected) {
    /** The spectra that were found in the pixels, by name. The user has named all others. */
    Map<String, double[]> found() {
      boolean given =
          Stream.of(LibraryOptions.ENDMEMBERS.name(), LibraryOptions.LIBRARY.name(), "model")
              .anyMatch(option -> summary.run().options().get(option) != null);
      Endmembers all = model.endmembers();
      return IntStream.range(0, given ? 0 : all.rank())
          .boxed()
          .collect(Collectors.toMap(all.names()::get, j -> all.spectra()[j]));
    }
  }

  private BatchOverview() {}

  /**
   * Describes some results, and the images that have none.
   *
   * @return how many of the results are rejected
   */
  static long write(
      BatchDirectory batch,
      Location output,
      List<Location> directories,
      List<Batch.Ending> failed,
      Rerun rerun,
      Consumer<Notice> notices)
      throws IOException {
    List<Mapped> results = new ArrayList<>();
    List<BatchPage.Entry> entries = new ArrayList<>();
    for (Location directory : directories) {
      Optional<StoredResult> result = StoredResult.completeIn(directory);
      try {
        if (result.isPresent()) {
          Summary summary = result.get().summary();
          boolean rejected =
              result.get().rejected() || rerun.acceptance().rejects(summary.verdict());
          results.add(
              new Mapped(
                  directory.name(),
                  summary,
                  Areas.in(directory).judged(summary.verdict(), rejected),
                  StoredModel.read(directory).model(),
                  rejected));
        }
      } catch (BadInputException damaged) {
        notices.accept(
            Notice.note(
                "results-left-out",
                directory.name() + " is no part of the batch: " + damaged.getMessage() + "."));
        entries.add(unmapped(directory.name(), damaged, output));
      }
    }
    Set<String> common = foundAlike(results);
    results.forEach(result -> entries.add(entry(result, common)));
    entries.sort(Comparator.comparing(BatchPage.Entry::date).thenComparing(BatchPage.Entry::name));
    failed.forEach(
        ending ->
            entries.add(
                unmapped(
                    ending.image().shownName(),
                    ending.failure().orElseThrow(),
                    ending.image().parent())));
    Map<String, String> texts =
        new HashMap<>(Map.of(Report.FILE, BatchPage.of(output.shownName(), entries, "")));
    if (entries.stream().anyMatch(entry -> !entry.areas().rows().isEmpty())) {
      texts.put(
          Areas.FILE,
          Records.write(
              Stream.concat(
                  Stream.of(BatchDirectory.HEADER),
                  entries.stream().flatMap(BatchOverview::rows))));
    }
    batch.describe(texts);
    return results.stream().filter(Mapped::rejected).count();
  }

  static Stream<List<String>> rows(BatchPage.Entry entry) {
    return entry.areas().rows().stream()
        .map(
            row -> Streams.joined(List.of(Records.guard(entry.name()), entry.date()), row.cells()));
  }

  /** The found materials that have one spectrum in all results, since it was shared or fixed. */
  private static Set<String> foundAlike(List<Mapped> results) {
    List<Map<String, double[]>> found = results.stream().map(Mapped::found).toList();
    return found.stream()
        .limit(1)
        .flatMap(
            first ->
                first.keySet().stream()
                    .filter(
                        name ->
                            found.stream()
                                .allMatch(
                                    other -> Arrays.equals(other.get(name), first.get(name)))))
        .collect(Collectors.toSet());
  }

  /** Any other found material bears its image's name, so that one name means one material. */
  private static BatchPage.Entry entry(Mapped result, Set<String> common) {
    Map<String, String> own =
        result.found().keySet().stream()
            .filter(name -> !common.contains(name))
            .collect(Collectors.toMap(name -> name, name -> name + " of " + result.name));
    return new BatchPage.Entry(
        result.name,
        Optional.of(result.summary),
        "",
        new Areas(
            result.areas.rows().stream()
                .map(row -> row.named(own.getOrDefault(row.material(), row.material())))
                .toList()),
        result.model.colours(),
        result.rejected,
        Set.copyOf(own.values()));
  }

  private static BatchPage.Entry unmapped(String name, Exception cause, Location directory) {
    return new BatchPage.Entry(
        name,
        Optional.empty(),
        Words.closed(
            Secrets.masked(Objects.toString(cause.getMessage(), "It failed"))
                .replace(Secrets.masked(directory + "/"), "")),
        Areas.NONE,
        Map.of(),
        false,
        Set.of());
  }
}
