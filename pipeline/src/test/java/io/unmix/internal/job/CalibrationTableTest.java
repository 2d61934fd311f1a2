package io.unmix.internal.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.unmix.internal.storage.Storage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CalibrationTableTest {
  @TempDir Path directory;

  private CalibrationTable read(String text) throws IOException {
    Path file = Files.writeString(directory.resolve("table.csv"), text);
    return CalibrationTable.read(new Storage(new Configuration(false)).resolve(file.toString()));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "line,sample,a,b\n1200,3,0.25,0.75\n4,5,1,0",
        "Weighed in June\nline;sample;a;b;Total\n-;-;-;-;-\n1.200;3;0,25;0,75;1\n4;5;1;;1\nMean;;0,6;0,4;1",
        "sample,row,col,a,b,remark\n7,\"1,200\",3,25%,75%,wet\n8,4,5,100%,-,",
        "ID\tLine\tSample\ta\tb\n1\t1200.0\t3\t0.25\t0.75\n2\t4\t5\t1\t0"
      })
  void readsTheSameFromEachForm(String text) throws IOException {
    CalibrationTable table = read(text);
    assertThat(table.materials()).containsExactly("a", "b");
    assertThat(table.rows()).isDeepEqualTo(new double[][] {{1200, 3, 0.25, 0.75}, {4, 5, 1, 0}});
  }

  @ParameterizedTest
  @CsvSource({"1.000;3;1;0, a whole number", "1;3;0.5;, add up to 0.5"})
  void refusesWhatIsInDoubt(String row, String cause) {
    assertThatThrownBy(() -> read("line;sample;a;b\n4;5;0.5;0.5\n" + row))
        .hasMessageContaining(cause);
  }
}
