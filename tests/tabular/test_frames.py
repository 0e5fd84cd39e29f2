import pandas as pd

from tabular.frames import joined


def test_frames_with_different_or_no_categories_are_joined():
    frames = [
        pd.DataFrame({"airport": pd.Categorical(codes), "count": counts})
        for codes, counts in [([], []), (["LSZB"], [1]), (["LSGG", "LSZB"], [2, 3])]
    ]
    whole = joined(frames)
    assert whole.to_dict("list") == {"airport": ["LSZB", "LSGG", "LSZB"], "count": [1, 2, 3]}
    assert list(map(str, whole.dtypes)) == ["category", "int64"]
    assert list(joined(frames[:1])) == ["airport", "count"]
