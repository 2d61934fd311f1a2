package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.core.config.Configurator;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

class MaskingWriterTest {
  @Test
  void sparksLogShowsNoSecretInAMessageOrAStackTrace() {
    PrintStream console = System.err;
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    try {
      Configurator.reconfigure(Cli.HOME.resolve("conf/log4j2.properties").toUri());
      System.setErr(new PrintStream(printed, true, StandardCharsets.UTF_8));
      MaskingWriter.maskLog();
      Configurator.setLevel("masked", Level.INFO);
      LoggerFactory.getLogger("masked")
          .info("Reading ftp://me:hunter2@host/a", new IOException("No /b.tif?sig=hunter2"));
    } finally {
      System.setErr(console);
      Configurator.reconfigure();
    }
    assertThat(printed.toString(StandardCharsets.UTF_8))
        .contains("ftp://me:***@host/a", "/b.tif?***")
        .doesNotContain("hunter2");
  }
}
