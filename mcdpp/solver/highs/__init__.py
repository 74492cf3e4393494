"""The paper's Model (ILP), solved by HiGHS."""
