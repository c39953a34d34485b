"""What the two small networks of the build share. Neither is needed at run time."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float32]
Ints = NDArray[np.int32]


def random_weights(generator: np.random.Generator, inputs: int, outputs: int) -> Floats:
    return np.asarray(generator.standard_normal((inputs, outputs)) / np.sqrt(inputs), np.float32)


def softmax(scores: Floats) -> Floats:
    raised = np.exp(scores - scores.max(axis=-1, keepdims=True))
    shares: Floats = raised / raised.sum(axis=-1, keepdims=True)
    return shares


class Adam:
    """Gradient descent with a step size for each weight. It changes the weights in place."""

    def __init__(self, weights: list[Floats], decay: float = 0.0) -> None:
        self._weights = weights
        self._decay = decay
        self._means = [np.zeros_like(each) for each in weights]
        self._squares = [np.zeros_like(each) for each in weights]
        self._steps = 0

    def step(self, gradients: list[Floats], rate: float) -> None:
        self._steps += 1
        corrected = rate * (1 - 0.99**self._steps) ** 0.5 / (1 - 0.9**self._steps)
        state = zip(self._weights, gradients, self._means, self._squares, strict=True)
        for weights, gradient, mean, square in state:
            mean += 0.1 * (gradient - mean)
            square += 0.01 * (gradient * gradient - square)
            weights *= 1 - rate * self._decay
            weights -= corrected * mean / (np.sqrt(square) + 1e-8)
