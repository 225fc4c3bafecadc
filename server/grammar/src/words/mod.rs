//! Questions about words: which ones a variable derives, and by which trees.
