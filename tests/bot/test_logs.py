import logging

from tutor_scheduler.bot.logs import OneLine


def test_a_log_record_is_one_line_with_no_token_and_no_text_of_an_error():
    error = ValueError("a rate of 21.37")
    record = logging.LogRecord("any", logging.ERROR, "", 0, "two\nlines %s", ("xoxb-1-abc",), (ValueError, error, None))
    assert OneLine().format(record).endswith("ERROR any: two lines [hidden] (ValueError at )")
