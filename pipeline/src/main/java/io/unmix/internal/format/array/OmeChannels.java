package io.unmix.internal.format.array;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.text.NumberStyle;
import io.unmix.internal.math.bands.SpectralUnit;
import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.scene.ImageInfo;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The channels of a microscope's image, as OME describes them.
 *
 * @param channels the attributes of each, under the names that OME-XML gives them
 */
public record OmeChannels(List<Map<String, String>> channels) {
  private static final Pattern ATTRIBUTE = Pattern.compile("(\\w+)\\s*=\\s*([\"'])(.*?)\\2");

  /** Those of the first image in OME-XML. */
  public static OmeChannels in(String xml) {
    return new OmeChannels(elements(xml, "Channel"));
  }

  /** The attributes of the first image's elements of a name. */
  public static List<Map<String, String>> elements(String xml, String name) {
    return Pattern.compile("<(?:\\w+:)?" + name + "\\b[^<>]*")
        .matcher(xml.split("</(?:\\w+:)?Pixels>", 2)[0])
        .results()
        .map(element -> attributes(element.group()))
        .toList();
  }

  /** Those of an element's opening tag, in XML that need not be well formed. */
  public static Map<String, String> attributes(String tag) {
    return ATTRIBUTE
        .matcher(tag)
        .results()
        .collect(Collectors.toMap(a -> a.group(1), a -> a.group(3), (a, b) -> a));
  }

  /**
   * An image with the channels' names and wavelengths: those of the emission, or of the excitation
   * where only that tells the channels apart.
   */
  public ImageInfo describe(ImageInfo info, Consumer<Notice> notices) {
    if (channels.size() != info.bands()) {
      return info;
    }
    ImageInfo named =
        info.withBandNames(channels.stream().map(each -> each.getOrDefault("Name", "")).toList());
    return named.with(
        Stream.of("EmissionWavelength", "ExcitationWavelength")
            .map(key -> channels.stream().mapToDouble(each -> nanometres(each, key)).toArray())
            .filter(all -> Arrays.stream(all).filter(nm -> nm > 0).distinct().count() == all.length)
            .map(centres -> new Wavelengths(centres, new double[0], "nm"))
            .findFirst()
            .orElseGet(
                () ->
                    named.bandNames().isEmpty() || info.wavelengths().known()
                        ? info.wavelengths()
                        : BandNames.wavelengths(info.file(), named.bandNames(), notices)));
  }

  private static double nanometres(Map<String, String> channel, String key) {
    double[] centre = {NumberStyle.POINT.parse(channel.getOrDefault(key, ""))};
    String unit = channel.getOrDefault(key + "Unit", "nm").replaceAll("(?i)&#(197|xc5);", "Å");
    return SpectralUnit.of(centre, new double[0], unit).inNanometres().centres()[0];
  }
}
