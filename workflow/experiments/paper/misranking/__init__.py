"""How often agents mis-rank, and how far below the paper's formula exploration can go."""
