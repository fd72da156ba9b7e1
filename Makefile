# `make help` lists the targets and parameters.

PARAMETERS := RESULTS PROBLEMS TAU RUNS SEED ALPHA
SIZES := N_VAR POP_SIZE WARMUP
OPTIONS := NOTEBOOK $(SIZES) OUT JOBS SCHEDULER STUDY SUPPLEMENT PYTHON
GIVEN := $(foreach name,$(.VARIABLES),$(if $(filter command line,$(origin $(name))),$(name)))
UNKNOWN := $(filter-out $(PARAMETERS) $(OPTIONS),$(GIVEN))
ifneq ($(UNKNOWN),)
$(error unknown parameter $(UNKNOWN); choose from $(PARAMETERS) $(OPTIONS))
endif

# What each target takes, besides PYTHON. A parameter that none of the goals takes is refused.
takes.all := $(PARAMETERS) OUT JOBS
takes.rerun := NOTEBOOK $(PARAMETERS) $(SIZES) OUT JOBS SCHEDULER
takes.reproduce := STUDY RUNS OUT JOBS SCHEDULER
takes.compare := SUPPLEMENT $(PARAMETERS) OUT
takes.verify := RESULTS SEED
takes.appendix := OUT
GOALS := $(patsubst check-trial,all,$(patsubst trial-%,all,$(or $(MAKECMDGOALS),all)))
TAKEN := $(strip $(foreach goal,$(GOALS),$(takes.$(goal))))
UNUSED := $(strip $(foreach name,$(filter-out PYTHON $(TAKEN),$(GIVEN)),$(if $($(name)),$(name))))
ifneq ($(UNUSED),)
HINT := $(if $(filter NOTEBOOK PROBLEMS TAU $(SIZES),$(UNUSED)),. `make rerun NOTEBOOK=6` computes a part of the study)
$(error `make $(GOALS)` does not use $(UNUSED); it takes $(or $(TAKEN),no parameter)$(HINT))
endif

# Only the command line sets these, never a variable that happens to be in the environment.
$(foreach name,$(PARAMETERS) $(filter-out PYTHON,$(OPTIONS)),$(eval $(name) :=))
STUDY := appendix
PYTHON ?= python3
STAMPS := .build
FOLDER = $(or $(RESULTS),results)

# zsh and sh pass OUT=~/x as it is, which would make a folder named ~.
expanded = $(shell $(PYTHON) -c 'import os, sys; print(os.path.expanduser(sys.argv[1]))' "$(1)")
$(foreach name,OUT RESULTS STUDY SUPPLEMENT,$(if $(filter ~%,$(firstword $($(name)))), \
	$(eval override $(name) := $$(call expanded,$$($(name))))))

# Whatever the reader's pip is set to do, it installs into .venv.
export PIP_USER := no
unexport PIP_TARGET PIP_PREFIX PIP_ROOT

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
ifneq ($(filter-out help clean setup bench,$(GOALS)),)
$(info Using $(USING))
endif

# The .venv of a copied or renamed checkout runs the code, and installs into the environment, of the old place.
MOVED := $(shell built=$$(sed -n 's/ --prompt=".*"//; s/^command = .* -m venv\( --[^ ]*\)* //p' .venv/pyvenv.cfg 2>/dev/null); \
	test -z "$$built" || test "$$built" -ef .venv || echo was built in another folder)
# A .venv keeps its Python, unless that is gone or unsupported, or PYTHON names another.
SUPPORTED := import sys; print(sys.version * ((3, 11) <= sys.version_info < (3, 14)))
python_of = $(shell $(1) -c '$(SUPPORTED)' 2>/dev/null)
HAS := $(call python_of,.venv/bin/python)
WANTS := $(if $(filter PYTHON,$(GIVEN)),$(call python_of,$(PYTHON)),$(HAS))
ANEW := $(or $(MOVED),$(if $(and $(HAS),$(findstring $(HAS),$(WANTS))),,has another Python))
UNFIT := $(or $(ANEW),$(if $(shell .venv/bin/python -c '$(HAS_CHECKOUT)' 2>/dev/null),,yes))

# Notebooks run two at a time. Goals named together run in the order given.
ifeq ($(word 2,$(MAKECMDGOALS)),)
MAKEFLAGS += -j$(or $(JOBS),2)
endif

NOTEBOOKS := $(shell grep '^[0-9]' notebooks/contents.txt)
UNLISTED := for path in notebooks/[0-9]*.ipynb; do grep -qxF "$$(basename "$$path" .ipynb)" notebooks/contents.txt || \
	echo "$$path is left out; to add it to the appendix, list it in notebooks/contents.txt."; done
CODE := $(shell find src/ktdmoea notebooks/report -name '[!.]*.py' -o -name '[!.]*.json' -o -name '[!.]*.parquet')
EXECUTE := $(BIN)/python notebooks/execute.py
VERIFY := $(BIN)/python -m ktdmoea.report.running.verified
STORED := $(wildcard results/*.parquet results/*/*.parquet)
setting = $(if $($(2)),$(1)="$($(2))")
SETTINGS = $(call setting,results,RESULTS) $(call setting,problems,PROBLEMS) $(call setting,taus,TAU) \
	$(call setting,runs,RUNS) $(call setting,seed,SEED) $(call setting,alpha,ALPHA)

flag = $(if $($(2)),--$(1)="$($(2))")
# Named after the content of its inputs, so that an older file put back, or another environment, is noticed too.
INPUTS := $(STAMPS)/inputs-$(firstword $(shell { echo $(BIN); cksum $(sort $(CODE) $(STORED)); } | cksum))

.PHONY: all rerun appendix setup test lint verify reproduce compare bench clean help check-trial unfit
.DELETE_ON_ERROR:

ifeq ($(filter $(PARAMETERS) OUT,$(GIVEN)),)
all: $(NOTEBOOKS:%=$(STAMPS)/%.done) ## Repeat some stored runs, then execute every notebook
	@$(UNLISTED)
	@echo "Checked: every stored file's checksum; each algorithm and problem, for edits; a run of each file,"
	@echo "computed again; and each guarded sentence in the notebooks."
	@echo "Start reading at notebooks/00-summary.ipynb, or 'make appendix' for all of it as one page."
else
# A trial: other parameters write to their own folder, and leave the committed appendix alone.
TRIAL := $(or $(OUT),trial)
lacks = $(shell test -d "$(FOLDER)/$(1)" || echo $(2))
LACKING := $(strip $(call lacks,pool,beyond) $(call lacks,equal-small,sieve) $(call lacks,real,real) \
	$(call lacks,choices-24,robustness))
LEFT_OUT := $(if $(filter beyond,$(LACKING)),10-beyond) $(if $(filter-out robustness,$(LACKING)),13-sieve) \
	$(if $(filter robustness,$(LACKING)),14-other-choices)
all: $(addprefix trial-,$(filter-out $(LEFT_OUT),$(NOTEBOOKS)))
	@test -z "$(LACKING)" || echo "Left out $(strip $(LEFT_OUT)): 'make reproduce STUDY=NAME' for each of: $(LACKING)."
	@echo "Start reading at $(TRIAL)/notebooks/00-summary.ipynb. Each opening reports what these runs bear out."
endif

$(STAMPS)/%.done: notebooks/%.ipynb notebooks/execute.py $(INPUTS)
	@: > $@.files
	@exec env KTDMOEA_WRITTEN="$$PWD/$@.files" $(EXECUTE) $< $<
	@awk '{print "$@: figures/" $$0; print "figures/" $$0 ":"}' $@.files > $@.d
	@touch $@
# So that a deleted figure or table runs its notebook again.
-include $(wildcard $(STAMPS)/*.d)

$(INPUTS): $(READY)
	@exec $(VERIFY) results
	@mkdir -p $(STAMPS); rm -f $(STAMPS)/inputs-*; touch $@

trial-%: check-trial
	@exec $(EXECUTE) notebooks/$*.ipynb "$(TRIAL)/notebooks/$*.ipynb" figures="$(TRIAL)/figures" $(SETTINGS)

check-trial: $(READY)
	@exec $(VERIFY) "$(FOLDER)"

rerun: $(READY) ## Compute the runs of one notebook with the code as it now is, and execute it on them, into rerun/
	@exec $(BIN)/python notebooks/rerun.py $(call flag,notebook,NOTEBOOK) $(call flag,out,OUT) $(call flag,results,RESULTS) \
		$(call flag,problems,PROBLEMS) $(call flag,taus,TAU) $(call flag,runs,RUNS) $(call flag,seed,SEED) \
		$(call flag,alpha,ALPHA) $(call flag,n_var,N_VAR) $(call flag,pop_size,POP_SIZE) $(call flag,warmup,WARMUP) \
		$(call flag,jobs,JOBS) $(call flag,scheduler,SCHEDULER)

appendix: $(READY) ## Write appendix.html from the committed notebooks, without executing them
	@$(UNLISTED)
	$(BIN)/python -m ktdmoea.report.book . "$(or $(OUT),appendix.html)"

setup: .venv/ready ## Build .venv with the pinned packages

.venv/ready: requirements.txt pyproject.toml $(if $(UNFIT),unfit)
ifneq ($(ANEW),)
	@test -n "$$($(PYTHON) -c '$(SUPPORTED)')" || { echo "Python 3.11 to 3.13 is needed: pass PYTHON=python3.12, for example" >&2; exit 1; }
	@test ! -e .venv || echo ".venv $(ANEW); building it anew"
	@rm -rf .venv; $(PYTHON) -m venv .venv
endif
	@echo "Installing the pinned packages into .venv"
	@rm -f $@; .venv/bin/python -m pip --version >/dev/null 2>&1 || .venv/bin/python -m ensurepip >/dev/null
	@.venv/bin/python -m pip install --quiet --requirement requirements.txt
	@.venv/bin/python -m pip install --quiet --no-deps --editable .
	@# That install is an import hook, which editors and type checkers cannot follow. They do read a path file.
	@echo "$$(pwd -P)/src" > "$$(.venv/bin/python -c 'import site; print(site.getsitepackages()[0])')/ktdmoea-src.pth"
	@test -n "$$(.venv/bin/python -c '$(HAS_CHECKOUT)')" || { echo "Another ktdmoea hides this one; unset PYTHONPATH" >&2; exit 1; }
	@touch $@

test: $(READY) ## Run the tests
	$(BIN)/pytest

lint: $(READY) ## Run ruff on all code, and mypy on the source
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

verify: $(READY) ## Re-run a random sample of stored runs for about a minute
	$(BIN)/ktdmoea verify "$(FOLDER)" $(call flag,seed,SEED)

reproduce: $(READY) ## Compute all that the verdicts need into reproduced/, or continue it
	$(BIN)/ktdmoea study "$(STUDY)" --out "$(or $(OUT),reproduced)" $(call flag,runs,RUNS) \
		$(call flag,jobs,JOBS) $(call flag,scheduler,SCHEDULER)

compare: $(READY) ## Hold the results against the authors' tables, into comparison/
	@test -n "$(SUPPLEMENT)" || { echo "make compare needs SUPPLEMENT=file.pdf; get it from https://github.com/ganrandom/Supplementary-File-for-KTDMOEA" >&2; exit 2; }
	@exec $(EXECUTE) notebooks/comparison.ipynb "$(or $(OUT),comparison)/notebooks/comparison.ipynb" \
		supplement="$(SUPPLEMENT)" figures="$(or $(OUT),comparison)/figures" $(SETTINGS)

bench: .venv/ready ## Time the kernels beside pymoo, pygmo and moocore, on one core
	.venv/bin/python -m pip install --quiet --constraint requirements.txt pygmo==2.20.0
	.venv/bin/python benchmarks/speed.py

clean: ## Remove stamps, trials and caches; keep results, reproduced/, rerun/ and .venv
	rm -rf $(STAMPS) trial comparison appendix.html figures/live build dist .pytest_cache .mypy_cache .ruff_cache .hypothesis

help: ## Show this list
	@sed -n 's/^\([a-z]*\):.*## /\1|/p' Makefile | awk -F'|' '{printf "  make %-10s %s\n", $$1, $$2}'
	@echo 'Parameters, as in NOTEBOOK=6 RESULTS=folder PROBLEMS=F2,WFG4 TAU=5,25 RUNS=10 SEED=2 ALPHA=0.01 N_VAR=24:'
	@$(foreach goal,all rerun reproduce compare verify appendix,printf '  make %-10s %s\n' $(goal) '$(takes.$(goal))';)
	@echo 'With any of them but JOBS, `make all` writes to trial/ (or OUT=folder).'
