"""Prints the values in networks.test.ts: PyTorch's features for the same made-up weights and frames.

The layers are written out from the papers, apart from the TypeScript. Needs torch and numpy; no test runs it.
"""
import numpy as np
import torch
import torch.nn.functional as F


def noise(name, *shape):
    """In [-1, 1), as `noise` in support.ts."""
    seed = 0
    for letter in name:
        seed = (seed * 31 + ord(letter)) % 2**32
    x = np.arange(np.prod(shape), dtype=np.uint32) + np.uint32(seed)
    for _ in range(2):
        x = (x ^ (x >> 16)) * np.uint32(0x45D9F3B)
    return torch.from_numpy((x ^ (x >> 16)) / 2**31 - 1).float().reshape(shape)


def kernel(name, *shape):
    return noise(f"{name}.weight", *shape) * (6 / np.prod(shape[1:])) ** 0.5


def norm(x, name):
    mean, variance, gain, bias = (noise(f"{name}.{part}", x.shape[1]) / 4 for part in ("running_mean", "running_var", "weight", "bias"))
    return F.batch_norm(x, mean, 1 + variance, 1 + gain, bias, eps=1e-5)


def frames(name, count):
    """[T, 3, 18, 30] in [-1, 1]"""
    return torch.stack([(noise(f"{name}{t}", 18, 30, 3) * 128 + 128).floor().permute(2, 0, 1) for t in range(count)]) / 127.5 - 1


def enlarge(x):
    return F.interpolate(x, size=(224, 374), mode="bilinear", align_corners=False)[..., 75:299]


def same(x, size, stride):
    sides = []
    for length, k, s in reversed(list(zip(x.shape[2:], size, stride))):
        total = max(k - (length % s or s), 0)
        sides += [total // 2, total - total // 2]
    return F.pad(x, sides)


def i3d(x):
    def unit(x, name, width, k=1, s=1):
        weight = kernel(f"{name}.conv3d", width, x.shape[1], k, k, k)
        return norm(F.conv3d(same(x, [k] * 3, [s] * 3), weight, stride=s), f"{name}.bn").relu()

    def pool(x, size, stride):
        return F.max_pool3d(same(x, size, stride), size, stride)

    def mixed(x, name, *w):
        at = f"Mixed_{name}"
        return torch.cat([
            unit(x, f"{at}.b0", w[0]),
            unit(unit(x, f"{at}.b1a", w[1]), f"{at}.b1b", w[2], 3),
            unit(unit(x, f"{at}.b2a", w[3]), f"{at}.b2b", w[4], 3),
            unit(pool(x, [3] * 3, [1] * 3), f"{at}.b3b", w[5]),
        ], 1)

    x = pool(unit(x, "Conv3d_1a_7x7", 64, 7, 2), [1, 3, 3], [1, 2, 2])
    x = pool(unit(unit(x, "Conv3d_2b_1x1", 64), "Conv3d_2c_3x3", 192, 3), [1, 3, 3], [1, 2, 2])
    x = mixed(x, "3b", 64, 96, 128, 16, 32, 32)
    x = pool(mixed(x, "3c", 128, 128, 192, 32, 96, 64), [3] * 3, [2] * 3)
    x = mixed(x, "4b", 192, 96, 208, 16, 48, 64)
    x = mixed(x, "4c", 160, 112, 224, 24, 64, 64)
    x = mixed(x, "4d", 128, 128, 256, 24, 64, 64)
    x = mixed(x, "4e", 112, 144, 288, 32, 64, 64)
    x = pool(mixed(x, "4f", 256, 160, 320, 32, 128, 128), [2] * 3, [2] * 3)
    x = mixed(x, "5b", 256, 160, 320, 32, 128, 128)
    x = F.avg_pool3d(mixed(x, "5c", 384, 192, 384, 48, 128, 128), [2, 7, 7], 1)
    return F.conv3d(x, kernel("logits.conv3d", 400, 1024, 1, 1, 1), noise("logits.conv3d.bias", 400) / 4).mean([2, 3, 4])


def resnet(x, sizes):
    """Two blocks a stage, each of convolutions with these kernel sizes. Gives the five taps."""
    def layer(x, conv, bn, width, k, s=1):
        return norm(F.conv2d(x, kernel(conv, width, x.shape[1], k, k), stride=s, padding=k // 2), bn)

    mean, deviation = (torch.tensor(v).view(3, 1, 1) for v in ([0.485, 0.456, 0.406], [0.229, 0.224, 0.225]))
    taps = [layer((x / 2 + 0.5 - mean) / deviation, "conv1", "bn1", 8, 7, 2).relu()]
    x = F.max_pool2d(taps[0], 3, 2, 1)
    for stage in (1, 2, 3, 4):
        for block in (0, 1):
            at, stride, y = f"layer{stage}.{block}", 2 if stage > 1 and block == 0 else 1, x
            for i, k in enumerate(sizes):
                y = layer(y.relu(), f"{at}.conv{i + 1}", f"{at}.bn{i + 1}", 8 * stage, k, stride if i == sizes.index(3) else 1)
            x = (y + (layer(x, f"{at}.downsample.0", f"{at}.downsample.1", 8 * stage, 1, 2) if stride > 1 else x)).relu()
        taps.append(x)
    return taps


def show(label, values):
    print(label, [float(f"{value:.6g}") for value in values.flatten()])


if __name__ == "__main__":
    show("I3D", i3d(enlarge(frames("a", 10)).transpose(0, 1)[None])[0, ::50])
    for sizes in ([3, 3], [1, 3, 1]):
        show(f"ResNet {sizes}", resnet(enlarge(frames("a", 1)), sizes)[-1].mean([2, 3])[0, ::4])
        a, b = ([F.normalize(tap) for tap in resnet(frames(name, 1), sizes)] for name in "ab")
        show("  distance", sum((x - y).square().sum(1).mean() for x, y in zip(a, b)))
