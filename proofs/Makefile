# `make` checks everything. `make rrsd/Rrsd.vo` compiles one file and those that it needs.
# PYTHON must have sbm's dependencies and pytest. Give a command, or an absolute path.
PYTHON ?= python3
JOBS ?= 2
# Every .v file here or one folder down. Imports omit the folder, so no two may share a name.
SOURCES := $(wildcard *.v */*.v)
# A tactic can run for ever.
TIMEOUT := $(if $(shell command -v timeout),timeout 300)

ifeq ($(shell command -v coqc),)
$(error The proofs need Coq 8.16: install Debian's `coq` package, with `apt-get install coq`)
endif

.PHONY: check build audit compare clean
.DELETE_ON_ERROR:

check:
	$(MAKE) --no-print-directory -j$(JOBS) audit compare

build: $(SOURCES:.v=.vo)

%.vo: %.v
	$(TIMEOUT) coqc -q -noglob -Q . SBM $<

audit: build
	@sh audit.sh $(SOURCES)

compare:
	cd .. && SBM_COQ=1 "$(PYTHON)" -m pytest -q tests/proofs/test_trusted_files.py tests/proofs/test_coq.py

clean:
	rm -f .depends $(foreach in,. *,$(in)/*.vo $(in)/*.vo[ks] $(in)/.*.aux $(in)/.*.cache)

$(shell coqdep -Q . SBM $(SOURCES) >.depends)
include .depends
