"""One model in which memory and breaks compete: its priors, sampler, result and words."""
