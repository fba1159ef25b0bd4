collect_ignore = ["d56b7ef", "244993b"]  # a user's files, which the tests here run
