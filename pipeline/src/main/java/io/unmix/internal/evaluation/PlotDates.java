package io.unmix.internal.evaluation;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.text.NumberStyle;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.format.vector.VectorLayer;
import io.unmix.internal.scene.Acquisition;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.stage.training.TrainingOptions;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Pairs the features of a layer with an image by their dates. One without a date holds at any time.
 *
 * @param within the days that the user has allowed, if any
 */
record PlotDates(VectorLayer layer, Optional<Integer> within) {
  /** A word of a field's name, which may also be written as in surveyDate. */
  private static final Pattern NAME =
      Pattern.compile("(.*[\\W_]|.*\\p{Ll}(?=D))?(?i)(date|datetime|datum)([\\W_].*)?");

  /** A GIS keeps such dates of its own, which say nothing of a plot. */
  private static final Pattern EDITING = Pattern.compile("(?i)creat|edit|modif|updat");

  private static final Pattern YEAR_FIRST =
      Pattern.compile("(19|20)\\d\\d([-/]?)\\d\\d\\2\\d\\d([T ]\\d\\d:.*)?");

  private static final Pattern DAY_FIRST = Pattern.compile("(\\d\\d)\\.(\\d\\d)\\.(\\d{4})");

  /** A spreadsheet stores a date as the days since this one. */
  private static final LocalDate SERIAL_ORIGIN = LocalDate.of(1899, 12, 30);

  /** The features whose dates are too far from an image's. Refuses the image if all are. */
  BitSet apartFrom(ImageInfo image, Consumer<Notice> notices) {
    List<String> fields = layer.fields().stream().filter(this::holdsDates).toList();
    Optional<LocalDate> taken = Acquisition.dateOf(image).flatMap(PlotDates::parsed);
    BitSet apart = new BitSet();
    if (fields.isEmpty() || taken.isEmpty()) {
      String lack =
          fields.isEmpty()
              ? "it has no field of dates"
              : "the image has no date, neither in its metadata nor in its name, as in scene_2021-06-30.tif";
      if (within.isPresent()) {
        throw layer.file().refuse("--within pairs it with the image by date, but " + lack);
      }
      if (!fields.isEmpty()) {
        String name = layer.file().name();
        notices.accept(
            Notice.note("undated-image", "The dates of " + name + " are not used: " + lack + "."));
      }
      return apart;
    }
    int days = within.or(TrainingOptions.WITHIN::fallback).orElseThrow();
    List<String> dates = dates(fields);
    for (int i = 0; i < dates.size(); i++) {
      apart.set(
          i,
          !NumberStyle.missing(dates.get(i))
              && Math.abs(ChronoUnit.DAYS.between(taken.get(), date(dates.get(i), i))) > days);
    }
    String far = "more than " + days + " days from the image's date, " + taken.get();
    if (apart.cardinality() == dates.size()) {
      throw layer.file().refuse("all of its features are " + far + ". --within allows more");
    }
    if (!apart.isEmpty()) {
      notices.accept(
          Notice.note(
              "other-dates",
              "Leaving out the %s feature(s) of %s that are %s."
                  .formatted(apart.cardinality(), layer.file().name(), far)));
    }
    return apart;
  }

  /** By its name, or else by its values, since a shapefile cuts names short. */
  private boolean holdsDates(String field) {
    Supplier<Stream<String>> values =
        () ->
            layer.features().stream()
                .map(feature -> feature.values().getOrDefault(field, ""))
                .filter(text -> !NumberStyle.missing(text));
    return !EDITING.matcher(field).find()
        && values.get().findAny().isPresent()
        && (NAME.matcher(field).matches()
            || values
                .get()
                .allMatch(text -> YEAR_FIRST.matcher(text).matches() && parsed(text).isPresent()));
  }

  private List<String> dates(List<String> fields) {
    return layer
        .column("date")
        .or(() -> layer.column(fields.get(0)).filter(only -> fields.size() == 1))
        .orElseThrow(
            () ->
                layer
                    .file()
                    .refuse(
                        "each of its fields "
                            + KnownFractions.quoted(fields.stream())
                            + " may hold the date of a plot. Rename the one that does to date"));
  }

  private LocalDate date(String text, int feature) {
    return parsed(text)
        .orElseThrow(
            () ->
                layer
                    .file()
                    .refuse(
                        "feature %s has the date %s. Write it with the year first, as in 2021-06-30, or leave it empty"
                            .formatted(feature + 1, Text.quote(text))));
  }

  /** Nothing for a text such as 03/04/2021, whose day and month could be exchanged. */
  private static Optional<LocalDate> parsed(String text) {
    if (text.matches("[2-6]\\d{4}(\\.\\d*)?")) {
      return Optional.of(SERIAL_ORIGIN.plusDays(Integer.parseInt(text.substring(0, 5))));
    }
    return Optional.of(DAY_FIRST.matcher(text).replaceFirst("$3-$2-$1").replace('/', '-'))
        .map(Acquisition::dateIn)
        .filter(date -> !date.isEmpty())
        .map(LocalDate::parse);
  }
}
