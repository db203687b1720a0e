"""Forms: their fields, which follow from a job's model, and the job that a filled form gives."""
