format: 1
target: eng
from: lines
