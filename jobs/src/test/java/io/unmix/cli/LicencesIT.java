package io.unmix.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;

class LicencesIT {
  private static final String TEXTS = "META-INF/third-party/";

  @Test
  void everyBundledLibraryHasItsLicenceInTheJar() throws IOException {
    List<String> left = find("<exclude>([\\w.]+:[\\w.*-]+)</exclude>", read("jobs/pom.xml"));
    List<String> bundled =
        find("(?m)^ +([\\w.-]+:[\\w.-]+):jar:", read("jobs/target/bundled.txt")).stream()
            .filter(artifact -> left.stream().noneMatch(pattern -> matches(pattern, artifact)))
            .toList();
    try (ZipFile jar = jar()) {
      String table = text(jar, "README.txt");
      List<String> listed = find("(?m) ([\\w.*-]+:[\\w*-]+) .*\\.txt$", table);
      assertThat(bundled)
          .as("libraries, each of which needs a row in " + TEXTS + "README.txt")
          .contains("io.jhdf:jhdf")
          .allMatch(artifact -> listed.stream().anyMatch(pattern -> matches(pattern, artifact)));
      assertThat(listed)
          .as("rows, each of which needs a bundled library")
          .allMatch(pattern -> bundled.stream().anyMatch(artifact -> matches(pattern, artifact)));
      for (String name : find("(?m) (\\S+\\.txt)$", table)) {
        assertThat(text(jar, name)).as(name).containsIgnoringCase("warrant");
      }
    }
  }

  @Test
  void noLicenceReadsAsThatOfUnmix() throws IOException {
    try (ZipFile jar = jar()) {
      assertThat(jar.stream().map(ZipEntry::getName))
          .noneMatch(name -> name.matches("(?i)(META-INF/)?(licen[sc]e|notice|copying)[^/]*"));
    }
  }

  private static ZipFile jar() throws IOException {
    return new ZipFile(Cli.HOME.resolve("jobs/target/unmix.jar").toFile());
  }

  private static String text(ZipFile jar, String name) throws IOException {
    ZipEntry entry = jar.getEntry(TEXTS + name);
    assertThat(entry).as(TEXTS + name).isNotNull();
    return new String(jar.getInputStream(entry).readAllBytes(), UTF_8);
  }

  private static String read(String path) throws IOException {
    return Files.readString(Cli.HOME.resolve(path));
  }

  private static List<String> find(String regex, String text) {
    return Pattern.compile(regex).matcher(text).results().map(match -> match.group(1)).toList();
  }

  private static boolean matches(String pattern, String artifact) {
    return artifact.matches(pattern.replace(".", "\\.").replace("*", ".*"));
  }
}
