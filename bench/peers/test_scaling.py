from scaling_trials import Trial, table, trials


def test_every_trial_has_a_label_of_its_own():
    assert len({trial.label() for trial in trials()}) == len(trials())


def test_long_runs_get_fewer_seeds_and_an_interrupted_one_counts_as_short():
    runs = [Trial(seconds=2), Trial(seconds=8), Trial(seconds=64), Trial(seconds=80, interrupt=8)]
    assert [trial.seeds(24) for trial in runs] == [4, 3, 1, 3]


def test_the_table_shows_the_mean_and_the_spread_of_the_seeds():
    rows = table({Trial(1, seconds=10): [[1, 2], [3, 4]]}).splitlines()
    assert rows[2] == "| 1 thread, 10 s | 2 | 2.50% | 1.50%, 3.50% |"
