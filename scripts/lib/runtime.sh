# shellcheck shell=bash
# Finds Java and the jars, and keeps a checkout's build fresh. The caller sets $home.
# shellcheck disable=SC2034,SC2154

# Sets $jar, $classpath and $cache, in a checkout, an unpacked distribution or the Python package.
find_jars() {
  if [[ -f $home/unmix.jar ]]; then
    jar=$home/unmix.jar
    classpath=$(printf '%s:' "${UNMIX_SPARK_JARS:-$home/jars}"/*.jar)$jar
    cache=${XDG_CACHE_HOME:-${HOME:-/nonexistent}/.cache}/unmix
  else
    jar=$home/jobs/target/unmix.jar
    spark_classpath=$home/jobs/target/spark.classpath
    build_if_stale
    classpath=$(<"$spark_classpath"):$jar
    cache=$home/target
  fi
}

fail() {
  echo "unmix: $2" >&2
  exit "$1"
}

find_java() {
  java=${JAVA_HOME:+$JAVA_HOME/bin/}java
  command -v "$java" >/dev/null || fail 1 "Java was not found. Install a JDK, version 17 or later, or set JAVA_HOME."
}

is_stale() {
  [[ -f $jar && -s $spark_classpath ]] || return 0
  local entries entry
  IFS=: read -r -a entries <<<"$(<"$spark_classpath")"
  for entry in "${entries[@]}"; do
    [[ -f $entry ]] || return 0
  done
  [[ -n $(find "$home"/pom.xml "$home"/*/pom.xml "$home"/*/src/main -newer "$jar" -print -quit) ]]
}

build_if_stale() {
  is_stale || return 0
  command -v mvn >/dev/null || fail 1 "Maven is needed to build Unmix. Install it, version 3.8 or later."
  mkdir -p "$home/target"
  (
    # Two first runs must not build at once.
    if command -v flock >/dev/null; then flock 9; fi
    is_stale || exit 0
    echo "Building Unmix. The first build downloads Spark and takes a few minutes ..." >&2
    if ! (cd "$home" && mvn -B -Dquick -Dmaven.test.skip=true package) >"$home/target/build.log" 2>&1 </dev/null; then
      tail -n 30 "$home/target/build.log" >&2
      fail 1 "the build failed; it needs a JDK 17 or later. See $home/target/build.log."
    fi
    touch "$jar"
  ) 9>"$home/target/build.lock"
}
