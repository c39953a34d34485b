"""The rule writer's tools: scores, explanations, checks, regression diffs and reports."""
