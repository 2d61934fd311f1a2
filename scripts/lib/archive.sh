# shellcheck shell=bash
# Keeps a class-data archive, from which the JVM maps Spark's classes instead of parsing them.
# The caller sets $java, $jar, $classpath, $cache, $jvm and $submit.
# shellcheck disable=SC2154

# Whether the command goes through an image's pixels.
is_job() {
  [[ ${1:-} =~ ^(engine|demo|run|extract|nmf|mesma|apply|detect)$ && " $* " != *" --help "* ]]
}

# Adds the archive to $jvm. The first job after a build or a change of Java makes it.
use_archive() {
  cache=${UNMIX_CACHE-$cache}
  [[ -n $cache ]] || return 0
  local binary key archive
  binary=$(command -v "$java")
  key=$( (ls -lLi "$binary" && echo "$classpath") | cksum)
  archive=$cache/classes-${key%% *}.jsa
  if [[ ! $archive -nt $jar ]] && is_job "$@"; then
    make_archive "$archive" || true
  fi
  if [[ -s $archive && $archive -nt $jar ]]; then
    jvm+=("-XX:SharedArchiveFile=$archive" -Xshare:auto '-Xlog:cds*=off')
  fi
}

# An empty archive records a failure, so that it is not tried again on every run.
make_archive() {
  local scratch
  mkdir -p "$cache" 2>/dev/null && scratch=$(mktemp -d "$cache/training.XXXXXX" 2>/dev/null) || return 1
  echo "Preparing a faster start; this happens once ..." >&2
  "${jvm[@]}" "-XX:ArchiveClassesAtExit=$scratch/classes.jsa" -cp "$classpath" "${submit[@]}" \
    demo --output "$scratch/demo" >/dev/null 2>&1 </dev/null || : >"$scratch/classes.jsa"
  touch "$scratch/classes.jsa" && mv -f "$scratch/classes.jsa" "$1"
  rm -rf "$scratch"
}
