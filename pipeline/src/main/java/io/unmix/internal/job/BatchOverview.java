package io.unmix.internal.job;

import io.unmix.diagnostics.Notice;
import io.unmix.error.BadInputException;
import io.unmix.internal.format.csv.Records;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.passes.Streams;
import io.unmix.internal.report.BatchPage;
import io.unmix.internal.report.Report;
import io.unmix.internal.result.StoredResult;
import io.unmix.internal.storage.Location;
import io.unmix.internal.zones.Areas;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Writes the table of areas and the page that span the images of a batch. */
final class BatchOverview {
  private static final List<String> HEADER = Streams.joined(List.of("image", "date"), Areas.HEADER);

  private BatchOverview() {}

  /**
   * Under {@code --resume}, the results of earlier runs into the directory are part of the batch.
   */
  static void write(
      Location output,
      List<Location> finished,
      List<Batch.Ending> endings,
      boolean resumed,
      Consumer<Notice> notices)
      throws IOException {
    List<BatchPage.Entry> entries = new ArrayList<>();
    List<Batch.Ending> failed =
        endings.stream().filter(ending -> ending.failure().isPresent()).toList();
    for (Location directory :
        resumed ? output.list().stream().map(output::child).toList() : finished) {
      Optional<StoredResult> result =
          StoredResult.completeIn(directory)
              .filter(
                  stored ->
                      finished.contains(directory)
                          || failed.stream()
                              .noneMatch(
                                  ending ->
                                      stem(ending.image().toString())
                                          .equals(stem(stored.image()))));
      try {
        if (result.isPresent()) {
          entries.add(
              new BatchPage.Entry(
                  directory.name(),
                  Optional.of(result.get().summary()),
                  "",
                  Areas.in(directory),
                  StoredModel.read(directory).model().colours()));
        }
      } catch (BadInputException damaged) {
        entries.add(unmapped(directory.name(), damaged, output));
      }
    }
    entries.sort(Comparator.comparing(BatchPage.Entry::date).thenComparing(BatchPage.Entry::name));
    failed.forEach(
        ending ->
            entries.add(
                unmapped(
                    ending.image().name(),
                    ending.failure().orElseThrow(),
                    ending.image().parent())));
    if (entries.stream().anyMatch(entry -> !entry.areas().rows().isEmpty())) {
      replace(
          output.child(Areas.FILE),
          String.join(",", HEADER),
          Records.write(
              Stream.concat(
                  Stream.of(HEADER),
                  entries.stream()
                      .flatMap(
                          entry ->
                              entry.areas().rows().stream()
                                  .map(
                                      row ->
                                          Streams.joined(
                                              List.of(Records.guard(entry.name()), entry.date()),
                                              row.cells()))))),
          notices);
    }
    replace(
        output.child(Report.FILE), BatchPage.KIND, BatchPage.of(output.name(), entries), notices);
  }

  /** A summary names an image's data where the user may have named its header. */
  private static String stem(String path) {
    return path.replaceFirst("(\\.img)?\\.\\w+$", "");
  }

  private static BatchPage.Entry unmapped(String name, Exception cause, Location directory) {
    return new BatchPage.Entry(
        name,
        Optional.empty(),
        Objects.toString(cause.getMessage(), "It failed").replace(directory + "/", "") + ".",
        new Areas(List.of()),
        Map.of());
  }

  /** A file that lacks the mark is the user's own. */
  private static void replace(Location file, String mark, String text, Consumer<Notice> notices)
      throws IOException {
    if (file.exists()
        && !(file.isFile()
            && (file.length() == 0 || Text.decode(file.head(1 << 16)).contains(mark)))) {
      notices.accept(
          Notice.warning(
              "foreign-file",
              file
                  + " is not Unmix's own, so it is left as it is and the batch has no such file."));
    } else {
      file.write(text);
    }
  }
}
