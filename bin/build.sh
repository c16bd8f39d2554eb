# Shared by the launchers, which set $root to the checkout.

java=${JAVA_HOME:+$JAVA_HOME/bin/}java
if ! command -v "$java" >/dev/null; then
  echo "coverstream: cannot find $java; install a JDK, version 17 or later" >&2
  exit 1
fi

is_stale() {
  [ ! -f "$1" ] || [ -n "$(cd "$root" && find pom.xml $2 -newer "$1" -print -quit)" ]
}

# build_if_stale PRODUCT SOURCE_DIRS MAVEN_ARGUMENTS...
# One launcher builds at a time, and the others wait, as both ends of a pipe start together.
build_if_stale() {
  local product=$1 sources=$2 lock=$root/target/build.lock holder status=0
  shift 2
  [ -L "$lock" ] || is_stale "$product" "$sources" || return 0
  if ! mkdir -p "$root/target" || [ ! -w "$root/target" ]; then
    echo "coverstream: cannot build, since $root/target is not writable" >&2
    exit 1
  fi
  until ln -s $$ "$lock" 2>/dev/null; do
    if holder=$(readlink "$lock") && ! kill -0 "$holder" 2>/dev/null; then
      rm -f "$lock" "$product"
    fi
    sleep 0.2
  done
  if is_stale "$product" "$sources"; then
    echo "Building Coverstream. The first build downloads its libraries and can take minutes." >&2
    # A running process keeps the file that it opened; an interrupted build leaves none.
    rm -f "$product"
    trap 'rm -f "$product" "$lock"; exit 130' INT TERM
    (cd "$root" && mvn -B -q -Dquick "$@") </dev/null >"$root/target/build.log" 2>&1 || status=$?
    trap - INT TERM
  fi
  if [ $status != 0 ]; then
    rm -f "$product" "$lock"
    cat "$root/target/build.log" >&2
    echo "coverstream: the build failed; it needs a JDK, version 17 or later, and Maven" >&2
    exit 1
  fi
  rm -f "$lock"
}
