package io.unmix.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.unmix.internal.math.pixels.Streams;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What programs and scripts can depend on, one item a line. */
final class Surface {
  private static final Pattern COMMAND = Pattern.compile("(?m)^  ([a-z]+)  ");
  private static final Pattern FLAG = Pattern.compile("(?m)^  (?:-\\w,|   ) (--[a-z-]+=?)");

  private Surface() {}

  /** Prints the listing of the classes on the class path. */
  public static void main(String[] args) {
    list().forEach(System.out::println);
  }

  static Set<String> list() {
    Set<String> lines = new TreeSet<>();
    new ClassFileImporter()
        .withImportOption(new ImportOption.DoNotIncludeTests()).importPackages("io.unmix").stream()
            .filter(type -> !type.getName().matches("io\\.unmix\\.(internal|shaded)\\..*"))
            .map(type -> type.reflect())
            .filter(type -> Modifier.isPublic(type.getModifiers()))
            .forEach(
                type -> members(type).forEach(member -> lines.add(type.getName() + " " + member)));
    COMMAND
        .matcher(help(""))
        .results()
        .map(command -> command.group(1))
        .forEach(
            command ->
                FLAG.matcher(help(command))
                    .results()
                    .forEach(flag -> lines.add("unmix " + command + " " + flag.group(1))));
    return lines;
  }

  private static String help(String command) {
    StringWriter out = new StringWriter();
    Main.execute(
        new PrintWriter(out), new PrintWriter(out), (command + " --help-all").strip().split(" "));
    return out.toString();
  }

  private static Stream<String> members(Class<?> type) {
    Stream<String> parents =
        Stream.concat(
                Stream.ofNullable(type.getGenericSuperclass()),
                Arrays.stream(type.getGenericInterfaces()))
            .map(parent -> "is " + parent.getTypeName());
    Stream<String> members =
        Stream.<Member[]>of(type.getConstructors(), type.getMethods(), type.getFields())
            .flatMap(Arrays::stream)
            .filter(
                member ->
                    member.getDeclaringClass().getName().startsWith("io.unmix.")
                        && !member.isSynthetic())
            .map(Surface::signature);
    return Stream.concat(parents, members);
  }

  private static String signature(Member member) {
    String prefix = Modifier.isStatic(member.getModifiers()) ? "static " : "";
    if (member instanceof Executable call) {
      String arguments =
          Stream.concat(
                  Arrays.stream(call.getGenericParameterTypes())
                      .map(argument -> argument.getTypeName()),
                  Arrays.stream(call.getExceptionTypes())
                      .map(thrown -> "throws " + thrown.getName()))
              .collect(Collectors.joining(", ", "(", ")"));
      return call instanceof Method method
          ? prefix
              + method.getName()
              + arguments
              + " "
              + method.getGenericReturnType().getTypeName()
          : "new" + arguments;
    }
    return prefix + member.getName() + " " + ((Field) member).getGenericType().getTypeName();
  }

  /** The paths of a summary's fields. */
  static Stream<String> fields(JsonNode json) {
    return Streams.of(json.fieldNames())
        .flatMap(
            name ->
                Stream.concat(
                    Stream.of(name), fields(json.get(name)).map(inner -> name + "." + inner)));
  }
}
