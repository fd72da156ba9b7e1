# `make help` lists the targets and parameters.

# What each target takes, besides PYTHON. A parameter that none of the goals takes is refused.
PARAMETERS := RESULTS PROBLEMS TAU RUNS SEED ALPHA
takes.all := $(PARAMETERS) OUT JOBS
takes.rerun := NOTEBOOK $(PARAMETERS) THETA N_VAR POP_SIZE WARMUP OUT JOBS SCHEDULER
takes.reproduce := STUDY RUNS OUT JOBS SCHEDULER
takes.compare := SUPPLEMENT $(PARAMETERS) OUT
takes.verify := RESULTS SEED
takes.appendix := OUT
KNOWN := $(takes.rerun) STUDY SUPPLEMENT
GOALS := $(patsubst check-trial,all,$(patsubst trial-%,all,$(or $(MAKECMDGOALS),all)))
TAKEN := $(strip $(foreach goal,$(GOALS),$(takes.$(goal))))
GIVEN := $(foreach name,$(.VARIABLES),$(if $(filter command line,$(origin $(name))),$(name)))
$(foreach name,$(filter-out PYTHON $(KNOWN),$(GIVEN)),$(error unknown parameter $(name); choose from $(KNOWN) PYTHON))
$(foreach name,$(filter-out PYTHON $(TAKEN),$(GIVEN)),$(if $(value $(name)),\
	$(error `make $(GOALS)` does not use $(name); it takes $(or $(TAKEN),no parameter). See `make help`)))

# Only the command line sets a parameter, never the environment. Its value is text, in which $ and quotes are letters.
# A line break would split a command, so it is refused; that leaves it free to mark the start of a value,
# where zsh and sh leave the ~/ of OUT=~/x to us.
define newline


endef
PYTHON ?= python3
$(foreach name,$(GIVEN),$(if $(findstring $(newline),$(value $(name))),$(error $(name) holds a line break)))
text = $(subst $(newline),,$(subst $(newline)~/,$(value HOME)/,$(newline)$(value $(1))))
$(foreach name,$(filter-out $(GIVEN),$(KNOWN)),$(eval override $(name) :=))
$(foreach name,$(sort PYTHON $(GIVEN)),$(eval override $(name) := $$(call text,$(name))))
quoted = '$(subst ','\'',$(1))'

# `$(call option,--out,OUT)` is --out='its value', or nothing. `$(call settings,--)` has those of a notebook.
# `$(call path,OUT,trial)` is 'its value', or else 'trial'.
option = $(if $($(2)),$(1)=$(call quoted,$($(2))))
path = $(call quoted,$(or $($(1)),$(2)))
settings = $(call option,$(1)results,RESULTS) $(call option,$(1)problems,PROBLEMS) $(call option,$(1)taus,TAU) \
	$(call option,$(1)runs,RUNS) $(call option,$(1)seed,SEED) $(call option,$(1)alpha,ALPHA)

# This script chooses the environment, and builds .venv.
ENVIRONMENT := $(call quoted,$(PYTHON)) notebooks/environment.py $(if $(filter PYTHON,$(GIVEN)),--this-python)
# -P keeps a reader's report.py in this folder from standing in for ours.
RUN := exec $(call quoted,$(shell $(ENVIRONMENT) which)) -P
READY := .build/environment

NOTEBOOKS := $(shell grep '^[0-9]' notebooks/contents.txt)
# This stamp is named after the content of the code and the results, so that an older file put back is noticed too.
SOURCES := find src/ktdmoea notebooks/report results -name '[!.]*.py' -o -name '[!.]*.json' -o -name '[!.]*.parquet'
VERIFIED := .build/verified-$(firstword $(shell cksum $$($(SOURCES) | sort) </dev/null | cksum))

.PHONY: all rerun appendix setup test lint verify reproduce compare bench clean help check-trial always
.DELETE_ON_ERROR:
ifeq ($(word 2,$(MAKECMDGOALS)),) # Notebooks run two at a time. Goals named together run in the order given.
MAKEFLAGS += -j$(or $(JOBS),2)
endif

ifeq ($(filter $(PARAMETERS) OUT,$(GIVEN)),)
all: $(NOTEBOOKS:%=.build/%.done) ## Repeat some stored runs, then execute every notebook
	@$(RUN) -m report.running.checkout
	@echo "Checked: each stored file, by its checksum and a run computed again; each algorithm and problem, for edits;"
	@echo "and each guarded sentence. Start at notebooks/00-summary.ipynb, or 'make appendix' for all of it as one page."
else # A trial: other parameters write to their own folder, and leave the committed appendix alone.
all: $(NOTEBOOKS:%=trial-%)
	@printf 'Start reading at %s/notebooks/00-summary.ipynb.\n' $(call path,OUT,trial)
endif

.build/%.done: notebooks/%.ipynb notebooks/execute.py $(VERIFIED)
	@export KTDMOEA_STAMP=$@; $(RUN) notebooks/execute.py $< $<
	@touch $@
-include $(wildcard .build/*.d) # execute.py's rules, by which a deleted figure or table runs its notebook again

$(VERIFIED): $(READY)
	@$(RUN) -m report.running.verified results
	@rm -f .build/verified-*; touch $@

trial-%: check-trial
	@$(RUN) notebooks/execute.py notebooks/$*.ipynb $(call path,OUT,trial)/notebooks/$*.ipynb \
		figures=$(call path,OUT,trial)/figures $(call settings)

check-trial: $(READY)
	@$(RUN) -m report.running.verified $(call path,RESULTS,results)

rerun: $(READY) ## Compute the runs of one notebook with the code as it now is, and execute it on them, into rerun/
	@$(RUN) notebooks/rerun.py $(call option,--notebook,NOTEBOOK) $(call settings,--) $(call option,--out,OUT) \
		$(call option,--n_var,N_VAR) $(call option,--pop_size,POP_SIZE) $(call option,--warmup,WARMUP) \
		$(call option,--thetas,THETA) $(call option,--jobs,JOBS) $(call option,--scheduler,SCHEDULER)

appendix: $(READY) ## Write appendix.html from the committed notebooks, without executing them
	@$(RUN) -m report.running.checkout
	@$(RUN) -m report.book . $(call path,OUT,appendix.html)

$(READY): always
	@$(ENVIRONMENT) prepare --stamp $@

setup: ## Build .venv with the pinned packages
	@$(ENVIRONMENT) build

test: $(READY) ## Run the tests
	@$(RUN) -m pytest

lint: $(READY) ## Run ruff on all code, and mypy on the source
	@$(RUN) -m ruff check .
	@$(RUN) -m ruff format --check .
	@$(RUN) -m mypy

verify: $(READY) ## Re-run a random sample of stored runs for about a minute
	@$(RUN) -m report verify $(call path,RESULTS,results) $(call option,--seed,SEED)

reproduce: $(READY) ## Compute all that the verdicts need into reproduced/, or continue it
	@$(RUN) -m report study $(call path,STUDY,appendix) --out=$(call path,OUT,reproduced) $(call option,--runs,RUNS) \
		$(call option,--jobs,JOBS) $(call option,--scheduler,SCHEDULER)

compare: $(READY) ## Hold the results against the authors' tables, into comparison/
	$(if $(SUPPLEMENT),,$(error give SUPPLEMENT=file.pdf, from https://github.com/ganrandom/Supplementary-File-for-KTDMOEA))
	@$(RUN) notebooks/execute.py notebooks/comparison.ipynb $(call path,OUT,comparison)/notebooks/comparison.ipynb \
		$(call option,supplement,SUPPLEMENT) figures=$(call path,OUT,comparison)/figures $(call settings)

bench: ## Time the kernels beside pymoo, pygmo and moocore, on one core
	@$(ENVIRONMENT) build --also pygmo==2.20.0
	.venv/bin/python benchmarks/speed.py

clean: ## Remove stamps, caches and appendix.html; keep .venv, and every folder that may hold work of yours
	rm -rf .build appendix.html figures/live .pytest_cache .mypy_cache .ruff_cache .hypothesis

help: ## Show this list
	@sed -n 's/^\([a-z]*\):.*## /\1|/p' Makefile | awk -F'|' '{printf "  make %-10s %s\n", $$1, $$2}'
	@echo 'Parameters, as in NOTEBOOK=6 RESULTS=folder PROBLEMS=F2,WFG4 TAU=5,25 RUNS=10 SEED=2 ALPHA=0.01 N_VAR=24:'
	@$(foreach goal,all rerun reproduce compare verify appendix,printf '  make %-10s %s\n' $(goal) '$(takes.$(goal))';)
	@echo 'With any of them but JOBS, `make all` writes to trial/ (or OUT=folder). PYTHON names the Python of .venv.'
