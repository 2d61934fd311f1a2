package io.unmix.internal.secret;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SecretsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      /d/a.tif?sig=S3: no such file | /d/a.tif?***: no such file
      'wasbs://c@acct/a.tif?sv=2020&sig=a/b+c%3D' is odd | 'wasbs://c@acct/a.tif?***' is odd
      (https://h/a.tif%3FX-Amz-Signature=S3). | (https://h/a.tif%3F***).
      https://h/a.tif?S3 | https://h/a.tif?***
      /d/*.tif?token=S3 | /d/*.tif?***
      file://user:S3@/t.tif | file://user:***@/t.tif
      s3a://KEY:ab/c+d@bucket/a.tif and more | s3a://KEY:***@bucket/a.tif and more
      ftp://me:p@ss word@host/a@2x.tif | ftp://me:***@host/a@2x.tif
      ftp://me:1234@host:21/a | ftp://me:***@host:21/a
      ftp://me@site.org:S3@host/a | ftp://me@site.org:***@host/a
      https://TOKEN@host/a | https://***@host/a
      --conf=spark.hadoop.fs.s3a.secret.key=S3 | --conf=spark.hadoop.fs.s3a.secret.key=***
      """)
  void masks(String text, String shown) {
    assertThat(Secrets.masked(text)).isEqualTo(shown);
    assertThat(Secrets.masked(shown)).isEqualTo(shown);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "/d/scene_??.tif",
        "/d/a?b.tif",
        "s3a://b/year=202?/month=0?/B?.tif",
        "/d/t?_x=1/*.hdr",
        "hdfs://host:8020/d/a@2x.tif",
        "hdfs://host:8020 refused me@REALM",
        "hdfs://[::1]:8020/a@b",
        "abfss://container@account/a.tif",
        "/d/scene 10:30@2x.img",
        "Is it soil? rank=3"
      })
  void leaves(String text) {
    assertThat(Secrets.masked(text)).isEqualTo(text);
  }
}
