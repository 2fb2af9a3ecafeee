# shellcheck shell=bash
# Sourced by test and lint scripts, through HOMEBOY_RUNTIME_RUNNER_STEPS.

# should_run_step NAME succeeds unless HOMEBOY_STEP is set and lacks NAME, or
# HOMEBOY_SKIP has it. Both are lists with commas.
should_run_step() {
	local name="${1-}" only="${HOMEBOY_STEP-}" skip="${HOMEBOY_SKIP-}"
	name="${name//[[:space:]]/}" only="${only//[[:space:]]/}" skip="${skip//[[:space:]]/}"
	if [[ -n $only && ",$only," != *",$name,"* ]]; then
		return 1
	fi
	[[ -z $skip || ",$skip," != *",$name,"* ]]
}
