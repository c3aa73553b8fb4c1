#!/usr/bin/env bash
# Installs, upgrades or rolls back teamrt from the bundle that holds this script. Needs no network.
set -euo pipefail
shopt -s nullglob
umask 022

usage() {
    cat << 'END'
Usage: install.sh robot N | coach | rollback  [--config DIR] [--root DIR]

  robot N       install or upgrade, and start robot N's agent at every boot
  coach         install or upgrade a base station
  rollback      swap to the release before; the configuration stays
  --config DIR  take team.toml, team.key and *.py from DIR; what they replace gets the suffix .old
  --root DIR    install under DIR instead of /, and restart no service

PYTHON names the interpreter (python3), SYSTEMCTL the command that restarts services.
END
}

refuse() { echo "Error: $*" >&2; exit 2; }
fail() { echo "Error: $*" >&2; exit 1; }

action='' robot='' root='' given=''
while (($#)); do
    case $1 in
        -h | --help) usage; exit ;;
        robot | coach | rollback)
            [[ -z $action ]] || refuse "give only one of robot N, coach and rollback"
            action=$1
            if [[ $action == robot ]]; then
                [[ ${2-} =~ ^[1-9][0-9]?$ ]] || refuse "robot needs a shirt number, as in: robot 2"
                robot=$2
                shift
            fi ;;
        --config | --root)
            [[ -d ${2-} ]] || refuse "$1 needs a folder that exists"
            if [[ $1 == --root ]]; then root=$(realpath "$2"); else given=$(realpath "$2"); fi
            shift ;;
        *) refuse "unknown argument $1; see --help" ;;
    esac
    shift
done
[[ -n $action ]] || { usage >&2; exit 2; }
root=${root%/}
[[ -n $root || $EUID == 0 ]] || refuse "run it with sudo"
[[ -z $given || -f $given/team.toml ]] || refuse "--config: $given holds no team.toml"

bundle=$(dirname "$(realpath "$0")")
python=${PYTHON:-python3}
systemctl=${SYSTEMCTL-}
[[ -n $systemctl || -n $root || ! -d /run/systemd/system ]] || systemctl=systemctl
home=$root/opt/teamrt etc=$root/etc/teamrt units=$root/etc/systemd/system
unset PYTHONPATH PYTHONHOME

# A release links to its Python, which the services must reach through ProtectHome and PrivateTmp.
refuse_hidden_python() {
    local place
    while read -r place; do
        [[ ! $place =~ ^/(home|root|run/user|tmp|var/tmp)/ ]] ||
            refuse "the services cannot see $place, as home and temporary folders are hidden from" \
                "them. Install Python for the whole system, as with apt or under /opt, and name" \
                "it, as in: sudo PYTHON=/usr/bin/python3.11 $0"
    done <<< "$("$python" -c 'import os, sys
for place in sys._base_executable, sys.base_prefix: print(place, os.path.realpath(place), sep="\n")')"
}

# Each release is a virtual environment, named after its contents. It counts once it is complete.
build_release() {
    local wheels=("$bundle"/wheels/*.whl) pip=("$bundle"/wheels/pip-*.whl) id
    ((${#pip[@]})) || refuse "$bundle is no bundle; build one with \`make bundle\`"
    "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' ||
        refuse "teamrt needs Python 3.11 or later; name one, as in: sudo PYTHON=python3.11 $0"
    refuse_hidden_python
    id=$({ "$python" -V; cat "${wheels[@]}" "$bundle"/*.service "$bundle/install.sh"; } | sha256sum)
    release=releases/${id:0:12}
    [[ ! -e $home/$release/complete ]] || return 0
    rm -rf "${home:?}/$release"
    echo "Installing $release, which may take a few minutes"
    if ! "$python" -m venv --without-pip "$home/$release" ||
        ! "$home/$release/bin/python" "${pip[0]}/pip" --isolated --disable-pip-version-check \
            install --quiet --no-cache-dir --no-index --no-deps "${wheels[@]}"; then
        rm -rf "${home:?}/$release"
        fail "nothing was changed; build the bundle with this computer's processor type and Python"
    fi
    cp "$bundle"/*.service "$bundle/install.sh" "$home/$release/"
    sync --file-system "$home/$release"
    touch "$home/$release/complete"
}

check_configuration() {
    local file=${given:-$etc}/team.toml team
    [[ -e $file ]] || return 0
    team=$(PYTHONPATH=${given:+$given:}$etc "$home/$release/bin/teamrt" check --config "$file") ||
        fail "nothing was changed, since $release refuses $file"
    echo "$team"
    [[ -z $robot || $team == *"  robot $robot: "* ]] ||
        fail "nothing was changed, since robot $robot is not in team.robots of $file"
}

# Copies a file unless it is there already. The copy appears whole or not at all.
put() {
    local mode=$1 from=$2 to=$3
    cmp -s "$from" "$to" && return
    install -D -m "$mode" "$from" "$to.new"
    mv -f "$to.new" "$to"
    changed=yes
}

point() { ln -sfn "$2" "$home/$1.new" && mv -Tf "$home/$1.new" "$home/$1"; }

add_user() {
    mkdir -p "$root/etc/sysusers.d"
    printf '%s\n' 'u teamrt - "teamrt" /var/lib/teamrt' 'm teamrt dialout' 'm teamrt video' \
        > "$root/etc/sysusers.d/teamrt.conf"
    ((EUID)) || systemd-sysusers --root="${root:-/}" "$root/etc/sysusers.d/teamrt.conf"
}

own_key() {
    [[ $EUID == 0 && -e $etc/team.key ]] || return 0
    chown "$(awk -F: '$1 == "teamrt" { print $3 ":" $4 }' "$root/etc/passwd")" "$etc/team.key"
}

configure() {
    local name module names=(team.toml:644 team.key:600)
    mkdir -p "$etc"
    for module in ${given:+"$given"/*.py}; do names+=("${module##*/}:644"); done
    for name in "${names[@]}"; do
        local file=${name%:*} mode=${name##*:}
        [[ -n $given && -e $given/$file ]] && ! cmp -s "$given/$file" "$etc/$file" || continue
        if [[ -e $etc/$file ]]; then
            cp -p "$etc/$file" "$etc/$file.old"
            replaced+=("$file")
        fi
        put "$mode" "$given/$file" "$etc/$file"
    done
    if [[ ! -e $etc/team.toml ]]; then
        "$home/$release/bin/teamrt" init "$etc"
        echo "Every computer of the team needs the same two files: see --config."
    fi
    own_key
}

switch_to() {
    local unit
    for unit in "$home/$1"/*.service; do put 644 "$unit" "$units/${unit##*/}"; done
    if [[ $(readlink "$home/current") != "$1" ]]; then
        point current "$1"
        changed=yes
    fi
    mkdir -p "$root/usr/local/bin"
    ln -sfn ../../../opt/teamrt/current/bin/teamrt "$root/usr/local/bin/teamrt"
    ln -sfn current/install.sh "$home/install.sh"
}

# One computer drives one robot, so a new number replaces the old.
start_at_boot() {
    local wants=$units/multi-user.target.wants link
    for link in "$wants"/teamrt-agent@*.service; do
        [[ $link != "$wants/teamrt-agent@$robot.service" ]] || continue
        rm "$link"
        [[ -z $systemctl ]] || "$systemctl" stop "${link##*/}"
    done
    mkdir -p "$wants"
    ln -sfn ../teamrt-agent@.service "$wants/teamrt-agent@$robot.service"
}

# A restart returns once the control cycle has turned, so its status says whether the release runs.
restart() {
    [[ -n $systemctl && -n $changed ]] || return 0
    "$systemctl" daemon-reload
    ((${#running[@]} == 0)) || "$systemctl" restart "${running[@]}"
}

undo() {
    local file
    for file in "${replaced[@]}"; do cp -p "$etc/$file.old" "$etc/$file"; done
    switch_to "$before"
    restart || true
    fail "the services did not start, so $before is back; see: journalctl -u 'teamrt-*'"
}

prune() {
    local old
    for old in "$home"/releases/*; do
        [[ $old -ef $home/current || $old -ef $home/previous ]] || rm -rf "$old"
    done
}

mkdir -p "$home/releases"
exec 9> "$home/lock"
flock --nonblock 9 || fail "another installation is running"
before=$(readlink "$home/current" || true) changed='' replaced=() running=()
if [[ $action == rollback ]]; then
    release=$(readlink "$home/previous") || refuse "there is no earlier release to go back to"
else
    build_release
fi
check_configuration
if [[ $action == robot ]]; then start_at_boot; fi
if [[ -n $systemctl ]]; then
    mapfile -t running < <("$systemctl" list-units --plain --no-legend --state=active 'teamrt-*' |
        awk '$1 ~ /\.service$/ { print $1 }')
fi
add_user
configure
switch_to "$release"
restart || undo
if [[ -n $before && $before != "$release" ]]; then point previous "$before"; fi
prune
sync --file-system "$home"
if [[ -n $changed ]]; then echo "Now on $release."; else echo "Already on $release."; fi
