"""The package's own error and warnings."""


class InputError(ValueError):
    """The data or an option cannot be used. The message says why and what to do."""


class SpuriousRankWarning(UserWarning):
    """The reported rank may be an artefact of the sample's size or of its units."""


class DoubtfulIntervalWarning(UserWarning):
    """The sample says too little about the vectors for the intervals to be trusted."""


class UnstableModelWarning(UserWarning):
    """The estimated model explodes, so its forecasts and responses mean little."""
