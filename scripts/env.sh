# shellcheck shell=bash
# Sourced by the other scripts. Moves to the root, and installs their tools under .cache.

cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit
cache=$PWD/.cache
export PATH="$cache/bin:$cache/venv/bin:$PATH"

# need_debian COMMAND-OR-FILE:PACKAGE...
need_debian() {
  local need missing=() as_root=()
  for need in "$@"; do
    command -v "${need%:*}" >/dev/null || compgen -G "${need%:*}" >/dev/null || missing+=("${need#*:}")
  done
  ((${#missing[@]})) || return 0
  command -v apt-get >/dev/null || { echo "install these first: ${missing[*]}" >&2 && return 1; }
  ((EUID == 0)) || as_root=(sudo)
  echo "installing ${missing[*]}" >&2
  "${as_root[@]}" apt-get -qq update
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq install --no-install-recommends "${missing[@]}" >/dev/null
}

need_peers() {
  need_debian gcc:gcc '/usr/include/*/gmp.h:libgmp-dev' gp:pari-gp /usr/bin/time:time
}

need_python() {
  cmp -s scripts/requirements.txt "$cache/venv/requirements.txt" && return
  python3 -m venv --clear "$cache/venv"
  "$cache/venv/bin/pip" install --quiet --no-compile --disable-pip-version-check --requirement scripts/requirements.txt
  cp scripts/requirements.txt "$cache/venv/"
}

# need_tool NAME
need_tool() {
  local -A packages=(
    [benchstat]=golang.org/x/perf/cmd/benchstat@v0.0.0-20260908200009-22c9c6c9d4da
    [golangci-lint]=github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0
    [actionlint]=github.com/rhysd/actionlint/cmd/actionlint@v1.7.12
    [apidiff]=golang.org/x/exp/cmd/apidiff@v0.0.0-20261121134650-e1094eeca1b5
  )
  [[ -x $cache/bin/$1 ]] || GOBIN=$cache/bin go install "${packages[$1]}"
}

need_summa() {
  CGO_ENABLED=0 go build -o "$cache/bin/summa" ./cmd/summa
}
