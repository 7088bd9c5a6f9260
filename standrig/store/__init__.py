"""The record: runs, samples, revisions and their audit trail."""
