package io.unmix.internal.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.unmix.error.BadInputException;
import io.unmix.internal.library.Library;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** A library is read with the names, wavelengths, values and metadata that a script gave it. */
@Tag("system")
class LibraryReadersTest {
  @TempDir Path directory;

  @TestFactory
  Stream<DynamicTest> tablesOfEveryShape() throws IOException {
    return listedBy("tables.py");
  }

  @TestFactory
  Stream<DynamicTest> filesAsTheyAreDelivered() throws IOException {
    return listedBy("deliveries.py");
  }

  @TestFactory
  Stream<DynamicTest> thePublicLibraries() throws IOException {
    assumeTrue(
        Files.exists(Path.of(System.getProperty("unmix.home")).resolveSibling("shared/data")),
        "the public data is not in ../shared/data");
    return listedBy("public.py");
  }

  private Stream<DynamicTest> listedBy(String script) throws IOException {
    ImageScripts.run("../libraries/" + script, directory);
    JsonNode cases = new ObjectMapper().readTree(directory.resolve("expected.json").toFile());
    assertThat(cases).isNotEmpty();
    return items(cases)
        .map(facts -> DynamicTest.dynamicTest(facts.get("files").toString(), () -> check(facts)));
  }

  void check(JsonNode facts) {
    List<Location> files =
        texts(facts.get("files")).stream().map(directory::resolve).map(TestFiles::at).toList();
    List<String> notices = new ArrayList<>();
    if (facts.has("refusal")) {
      assertThatThrownBy(() -> Libraries.read(files, "", notice -> notices.add(notice.text())))
          .isInstanceOf(BadInputException.class)
          .hasMessageContainingAll(files.get(0).name(), facts.get("refusal").asText());
      return;
    }
    Library library =
        Libraries.read(
            files, facts.path("variable").asText(), notice -> notices.add(notice.text()));
    assertThat(library.names()).as(files.toString()).isEqualTo(texts(facts.get("names")));
    isClose(library.wavelengths().inNanometres().centres(), facts.get("nanometres"), 1e-6);
    for (int i = 0; i < library.spectra().length; i++) {
      isClose(library.spectra()[i], facts.get("spectra").get(i), 1e-12);
    }
    facts
        .path("metadata")
        .properties()
        .forEach(
            column ->
                assertThat(library.metadata().column(column.getKey()))
                    .as(column.getKey())
                    .contains(texts(column.getValue())));
    assertThat(String.join("\n", notices)).contains(facts.path("notice").asText());
  }

  private static Stream<JsonNode> items(JsonNode array) {
    return StreamSupport.stream(array.spliterator(), false);
  }

  private static List<String> texts(JsonNode array) {
    return items(array).map(JsonNode::asText).toList();
  }

  /** AssertJ takes quadratic time to compare arrays within a tolerance. */
  private static void isClose(double[] found, JsonNode expected, double tolerance) {
    double[] numbers = items(expected).mapToDouble(value -> value.asDouble(Double.NaN)).toArray();
    assertArrayEquals(numbers, found, tolerance);
  }
}
