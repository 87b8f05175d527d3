# Generates both clients from the committed schema.
PYTHON ?= python3
SCHEMA := ../openapi/openapi.json

.PHONY: all python typescript
all: python typescript

# The generator formats its output with the ruff on the PATH.
python: python/.venv/installed
	PATH="$(CURDIR)/python/.venv/bin:$$PATH" openapi-python-client generate --path $(SCHEMA) --config python/config.yaml \
	  --meta none --output-path python/metrocheck_client --overwrite --fail-on-warning

typescript: typescript/node_modules/.installed
	typescript/node_modules/.bin/openapi-typescript $(SCHEMA) --output typescript/metrocheck.d.ts
	typescript/node_modules/.bin/tsc --project typescript

python/.venv/installed: python/requirements.txt
	$(PYTHON) -m venv python/.venv
	python/.venv/bin/python -m pip install --quiet -r $<
	@touch $@

typescript/node_modules/.installed: typescript/package.json typescript/package-lock.json
	cd typescript && npm ci --ignore-scripts --no-audit --no-fund
	@touch $@
