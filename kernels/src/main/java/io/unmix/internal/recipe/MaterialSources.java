package io.unmix.internal.recipe;

import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.option.Option;
import io.unmix.internal.option.OptionGroup;
import io.unmix.internal.option.Settings;
import io.unmix.internal.stage.abundance.AbundanceOptions;
import io.unmix.internal.stage.extraction.ExtractionOptions;
import io.unmix.internal.stage.extraction.Extractor;
import io.unmix.internal.stage.factorization.NmfOptions;
import io.unmix.internal.stage.known.LibraryChoice;
import io.unmix.internal.stage.known.LibraryOptions;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** Decides where the endmembers come from, and refuses the options that this leaves no meaning. */
final class MaterialSources {
  private MaterialSources() {}

  static MaterialSource of(
      Task task, Settings given, Function<Option<List<String>>, GivenSpectra> spectra) {
    LibraryOptions.SCALING.check(given);
    given.refuseIf(
        given.get(LibraryOptions.ADAPT)
            && !given.has(LibraryOptions.ENDMEMBERS)
            && !given.has(LibraryOptions.LIBRARY),
        "%s needs %s or %s",
        LibraryOptions.ADAPT,
        LibraryOptions.ENDMEMBERS,
        LibraryOptions.LIBRARY);
    if (given.has(LibraryOptions.FIXED)) {
      return fixed(task, given, spectra);
    }
    if (task == Task.DETECT) {
      given.refuseIf(!given.has(LibraryOptions.TARGETS), "detect needs %s", LibraryOptions.TARGETS);
      return new KnownMaterials(spectra.apply(LibraryOptions.TARGETS), task, given);
    }
    if (task == Task.MESMA) {
      given.refuseIf(
          !given.has(LibraryOptions.LIBRARY) || !given.has(LibraryOptions.CLASSES),
          "mesma needs %s, and %s to name its column of classes",
          LibraryOptions.LIBRARY,
          LibraryOptions.CLASSES);
      return new KnownMaterials(spectra.apply(LibraryOptions.LIBRARY), task, given);
    }
    return searched(task, given, spectra);
  }

  private static MaterialSource searched(
      Task task, Settings given, Function<Option<List<String>>, GivenSpectra> spectra) {
    if (given.find(NmfOptions.METHOD).equals(Optional.of(NmfOptions.MethodName.MIN_VOLUME))) {
      refuse(
          given,
          OptionGroup.all(
              LibraryOptions.KNOWN,
              LibraryOptions.SCALING,
              LibraryOptions.READING,
              ExtractionOptions.BATCH),
          "%s is for a start, and %s min-volume makes its own",
          NmfOptions.METHOD);
      return new MinVolumeMaterials(given);
    }
    if (given.get(NmfOptions.INIT) == NmfOptions.Start.RANDOM) {
      List<Option<?>> starts =
          Stream.concat(
                  Stream.of(LibraryOptions.ENDMEMBERS),
                  LibraryOptions.FINDING.stream()
                      .filter(option -> !option.equals(ExtractionOptions.RANK)))
              .toList();
      refuse(
          given,
          starts,
          "%s chooses a start, and so does %s random. Use one or the other",
          NmfOptions.INIT);
      return new DrawnMaterials(given);
    }
    if (given.has(LibraryOptions.ENDMEMBERS)) {
      refuse(
          given,
          LibraryOptions.FINDING,
          "%s is for finding endmembers, and %s gives them. Use one or the other",
          LibraryOptions.ENDMEMBERS);
      return new KnownMaterials(spectra.apply(LibraryOptions.ENDMEMBERS), task, given);
    }
    if (given.has(LibraryOptions.LIBRARY)) {
      refuse(
          given,
          OptionGroup.all(ExtractionOptions.BATCH, LibraryOptions.NAMING),
          "%s is for endmembers from the image itself, and %s gives others. Use one or the other",
          LibraryOptions.LIBRARY);
      ExtractionOptions options = LibraryChoice.options(given);
      return new ChosenMaterials(spectra.apply(LibraryOptions.LIBRARY), options);
    }
    return found(task, given, spectra);
  }

  private static MaterialSource fixed(
      Task task, Settings given, Function<Option<List<String>>, GivenSpectra> spectra) {
    refuse(
        given,
        List.of(LibraryOptions.ENDMEMBERS, LibraryOptions.LIBRARY, LibraryOptions.CLASSES),
        "%s is for spectra that are all known, and %s leaves some to be found. Use one or the other",
        LibraryOptions.FIXED);
    refuse(
        given,
        ExtractionOptions.BATCH.options(),
        "%s cannot be combined with %s. Run one image, and apply its result to the others",
        LibraryOptions.FIXED);
    given.refuseIf(
        given.get(NmfOptions.FLUX),
        "%s rescales every spectrum, and %s keeps some as they are",
        NmfOptions.FLUX,
        LibraryOptions.FIXED);
    boolean naming = given.has(LibraryOptions.IDENTIFY);
    LibraryOptions.NAMING.check(given);
    List<Option<?>> own =
        Streams.joined(
            LibraryOptions.OF_GIVEN, naming ? LibraryOptions.NAMING.options() : List.of());
    // Known spectra are typical of their materials. Beside extreme ones, they would take too much
    // of the area.
    boolean typical =
        task != Task.NMF
            && ExtractionOptions.GROUP.options().stream()
                .noneMatch(option -> given.has(option) && !LibraryChoice.OPTIONS.contains(option));
    return new FixedMaterials(
        spectra.apply(LibraryOptions.FIXED),
        typical ? given.with(ExtractionOptions.EXTRACTOR, Extractor.ARCHETYPAL) : given,
        settings -> searched(task, settings.without(own), spectra),
        naming ? Optional.of(spectra.apply(LibraryOptions.IDENTIFY)) : Optional.empty());
  }

  private static MaterialSource found(
      Task task, Settings given, Function<Option<List<String>>, GivenSpectra> spectra) {
    boolean naming = given.has(LibraryOptions.IDENTIFY);
    refuse(
        given,
        naming ? List.of(LibraryOptions.SCALE) : LibraryOptions.OF_GIVEN,
        "%s needs %s",
        task == Task.EXTRACT ? LibraryOptions.LIBRARY : LibraryOptions.ENDMEMBERS);
    given.refuseIf(
        given.has(LibraryOptions.CLASSES),
        "%s needs %s or %s",
        LibraryOptions.CLASSES,
        LibraryOptions.ENDMEMBERS,
        LibraryOptions.LIBRARY);
    given.refuseIf(
        given.has(LibraryOptions.IDENTIFY_ANGLE) && !naming,
        "%s needs %s",
        LibraryOptions.IDENTIFY_ANGLE,
        LibraryOptions.IDENTIFY);
    LibraryOptions.NAMING.check(given);
    return new FoundMaterials(
        ExtractionOptions.before(given, given.find(AbundanceOptions.MAX_MATERIALS)),
        task == Task.NMF,
        naming ? Optional.of(spectra.apply(LibraryOptions.IDENTIFY)) : Optional.empty());
  }

  private static void refuse(Settings given, List<Option<?>> options, String why, Option<?> other) {
    options.forEach(option -> given.refuseIf(given.has(option), why, option, other));
  }
}
