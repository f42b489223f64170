# The hooks use the project's own environment, so they agree with CI. `make lint` sets it up.
repos:
  - repo: local
    hooks:
      - id: ruff-check
        name: ruff check
        entry: .venv/bin/ruff check --fix --force-exclude
        language: system
        types_or: [python, pyi]
      - id: ruff-format
        name: ruff format
        entry: .venv/bin/ruff format --force-exclude
        language: system
        types_or: [python, pyi]
      - id: lint
        name: types and the order of imports
        entry: make lint
        language: system
        types_or: [python, pyi, toml]
        pass_filenames: false
