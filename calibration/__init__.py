"""The register: models, instruments, diagrams, ranges, rules, intervals and work orders."""
