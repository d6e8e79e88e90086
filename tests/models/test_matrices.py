"""A product in slices is the whole product."""

import numpy as np
import pytest

from xlsparing.models.matrices import matmul


@pytest.mark.parametrize("inner", [0, 1, 128, 129, 300, 512])
@pytest.mark.parametrize(("stack", "other"), [((), ()), ((3, 2), (2,))])
def test_it_equals_the_sum_written_out(inner, stack, other):
    rng = np.random.default_rng(inner)
    left, right = rng.random((*stack, 25, inner)), rng.random((*other, inner, 27))
    expected = (left[..., None] * right[..., None, :, :]).sum(axis=-2)
    np.testing.assert_allclose(matmul(left, right), expected, rtol=1e-12)


def test_no_slice_is_longer_than_the_windows_kernel_has_room_for():
    lengths = []

    class Watched(np.ndarray):
        def __matmul__(self, other):
            lengths.append(self.shape[-1])
            return np.asarray(self) @ other

    matmul(np.ones((2, 300)).view(Watched), np.ones((300, 2)))
    assert lengths == [128, 128, 44]
