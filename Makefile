# `make help` lists the targets and parameters.

PARAMETERS := RESULTS PROBLEMS TAU RUNS SEED ALPHA
OPTIONS := OUT JOBS SCHEDULER STUDY SUPPLEMENT PYTHON
GIVEN := $(foreach name,$(.VARIABLES),$(if $(filter command line,$(origin $(name))),$(name)))
UNKNOWN := $(filter-out $(PARAMETERS) $(OPTIONS),$(GIVEN))
ifneq ($(UNKNOWN),)
$(error unknown parameter $(UNKNOWN); choose from $(PARAMETERS) $(OPTIONS))
endif

# Only the command line sets these, never a variable that happens to be in the environment.
$(foreach name,$(PARAMETERS) $(filter-out PYTHON,$(OPTIONS)),$(eval $(name) :=))
RESULTS := results
STUDY := appendix
PYTHON ?= python3
STAMPS := .build

# An active conda environment serves if it has what environment.yml gives: this checkout, papermill and pytest.
# Nothing is ever installed into it. Any other one, and `base`, gets .venv.
HAS_CHECKOUT := from importlib.util import find_spec as find; from os.path import samefile; \
	print("yes" * bool(find("papermill") and find("pytest") and samefile(find("ktdmoea").origin, "src/ktdmoea/__init__.py")))
ACTIVE := $(and $(CONDA_PREFIX),$(filter-out base,$(or $(CONDA_DEFAULT_ENV),unnamed)))
ifeq ($(and $(ACTIVE),$(shell "$$CONDA_PREFIX/bin/python" -c '$(HAS_CHECKOUT)' 2>/dev/null)),yes)
BIN := "$(CONDA_PREFIX)/bin"
READY :=
USING := the active conda environment, $(CONDA_PREFIX)
else
BIN := .venv/bin
READY := .venv/ready
USING := .venv, with the pinned packages$(if $(CONDA_PREFIX),; the active conda environment is not from this checkout's environment.yml)
endif
ifneq ($(filter-out help clean setup bench,$(or $(MAKECMDGOALS),all)),)
$(info Using $(USING))
endif

# Notebooks run two at a time. Goals named together run in the order given.
ifeq ($(word 2,$(MAKECMDGOALS)),)
MAKEFLAGS += -j$(or $(JOBS),2)
endif

NOTEBOOKS := $(sort $(basename $(notdir $(wildcard notebooks/[0-9]*.ipynb))))
CODE := $(shell find src/ktdmoea notebooks/report -name '*.py' -o -name '*.json' -o -name '*.parquet')
EXECUTE := $(BIN)/python notebooks/execute.py
STORED := $(wildcard results/*.parquet results/*/*.parquet)
setting = $(if $($(2)),$(1)="$($(2))")
SETTINGS = results="$(RESULTS)" $(call setting,problems,PROBLEMS) $(call setting,taus,TAU) \
	$(call setting,runs,RUNS) $(call setting,seed,SEED) $(call setting,alpha,ALPHA)

.PHONY: all appendix setup test lint verify reproduce compare bench clean help check-trial
.DELETE_ON_ERROR:

ifeq ($(filter $(PARAMETERS) OUT,$(GIVEN)),)
all: $(NOTEBOOKS:%=$(STAMPS)/%.done) ## Check some stored runs, then execute every notebook
	@echo "Checked: every stored file's checksum; 12 runs, computed again; and each guarded sentence in the notebooks."
	@echo "Start reading at notebooks/00-summary.ipynb, or 'make appendix' for all of it as one page."
else
# A trial: other parameters write to their own folder, and leave the committed appendix alone.
TRIAL := $(or $(OUT),trial)
lacks = $(shell test -d "$(RESULTS)/$(1)" || echo $(2))
LACKING := $(strip $(call lacks,pool,beyond) $(call lacks,equal-small,sieve) $(call lacks,real,real))
LEFT_OUT := $(if $(filter beyond,$(LACKING)),10-beyond) $(if $(LACKING),13-sieve)
all: $(addprefix trial-,$(filter-out $(LEFT_OUT),$(NOTEBOOKS)))
	@test -z "$(LACKING)" || echo "Left out $(strip $(LEFT_OUT)): 'make reproduce STUDY=NAME' for each of: $(LACKING)."
	@echo "Start reading at $(TRIAL)/notebooks/00-summary.ipynb. Each opening lists the statements that no longer hold."
endif

$(STAMPS)/%.done: notebooks/%.ipynb notebooks/execute.py $(STAMPS)/verified
	@: > $@.files
	@KTDMOEA_WRITTEN="$$PWD/$@.files" $(EXECUTE) $< $<
	@awk '{print "$@: figures/" $$0; print "figures/" $$0 ":"}' $@.files > $@.d
	@touch $@
# So that a deleted figure or table runs its notebook again.
-include $(wildcard $(STAMPS)/*.d)

$(STAMPS)/verified: $(CODE) $(STORED) $(STAMPS)/inputs $(READY)
	@$(BIN)/ktdmoea verify results --sample 12
	@touch $@

# The list of inputs is itself an input, so that a removed file or another environment is noticed too.
INPUTS := $(BIN) $(sort $(CODE) $(STORED))
$(shell mkdir -p $(STAMPS); echo $(INPUTS) | cmp -s - $(STAMPS)/inputs || echo $(INPUTS) > $(STAMPS)/inputs)
$(STAMPS)/inputs:
	@mkdir -p $(STAMPS); echo $(INPUTS) > $@

trial-%: check-trial
	@$(EXECUTE) notebooks/$*.ipynb "$(TRIAL)/notebooks/$*.ipynb" figures="$(TRIAL)/figures" $(SETTINGS)

check-trial: $(READY)
	@$(BIN)/ktdmoea verify "$(RESULTS)" --sample 12

appendix: $(READY) ## Write appendix.html from the committed notebooks, without executing them (OUT)
	$(BIN)/python -m ktdmoea.report.book . "$(or $(OUT),appendix.html)"

setup: .venv/ready ## Build .venv with the pinned packages

.venv/ready: requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(None if (3, 11) <= sys.version_info < (3, 14) else "Python 3.11 to 3.13 is needed: pass PYTHON=python3.12, for example")'
	@echo "Installing the pinned packages into .venv"
	@$(PYTHON) -m venv .venv
	@.venv/bin/pip install --quiet --requirement requirements.txt
	@.venv/bin/pip install --quiet --no-deps --editable .
	@touch $@

test: $(READY) ## Run the tests
	$(BIN)/pytest

lint: $(READY) ## Run ruff on all code, and mypy on the source
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

verify: $(READY) ## Re-run a random sample of stored runs for about a minute (RESULTS, SEED)
	$(BIN)/ktdmoea verify "$(RESULTS)" $(if $(SEED),--seed "$(SEED)")

reproduce: $(READY) ## Compute all that the verdicts need into reproduced/, or continue it (RUNS, JOBS, SCHEDULER, STUDY, OUT)
	$(BIN)/ktdmoea study "$(STUDY)" --out "$(or $(OUT),reproduced)" $(if $(RUNS),--runs "$(RUNS)") \
		$(if $(JOBS),--jobs "$(JOBS)") $(if $(SCHEDULER),--scheduler "$(SCHEDULER)")

compare: $(READY) ## Hold the results against the authors' tables, into comparison/ (SUPPLEMENT=file.pdf, OUT)
	@test -n "$(SUPPLEMENT)" || { echo "make compare needs SUPPLEMENT=file.pdf; get it from https://github.com/ganrandom/Supplementary-File-for-KTDMOEA" >&2; exit 2; }
	@$(EXECUTE) notebooks/comparison.ipynb "$(or $(OUT),comparison)/notebooks/comparison.ipynb" \
		supplement="$(SUPPLEMENT)" figures="$(or $(OUT),comparison)/figures" $(SETTINGS)

bench: .venv/ready ## Time the kernels beside pymoo, pygmo and moocore, on one core
	.venv/bin/pip install --quiet --constraint requirements.txt pygmo==2.20.0
	.venv/bin/python benchmarks/speed.py

clean: ## Remove stamps, trials and caches; keep results, reproduced/ and .venv
	rm -rf $(STAMPS) trial comparison appendix.html figures/live build dist .pytest_cache .mypy_cache .ruff_cache .hypothesis

help: ## Show this list
	@sed -n 's/^\([a-z]*\):.*## /\1|/p' Makefile | awk -F'|' '{printf "  make %-10s %s\n", $$1, $$2}'
	@echo 'Parameters of `all` and `compare`: RESULTS=folder PROBLEMS=F2,WFG4 TAU=5,25 RUNS=10 SEED=2 ALPHA=0.01'
	@echo 'With any of them, `make all` writes to trial/ (or OUT=folder).'
