"""Writes curves.json: known answers of the schemes on curves, from plain integers.

It shares no code with the project, and needs only the openssl command: python3 curves.py > curves.json
"""
import itertools
import json
import math
import random
import subprocess

P = 2**128 - 159
KEY = bytes(range(16))
LABELS = ["a", "b", "c"]


def prf(label, index):
    command = ["openssl", "mac", "-cipher", "AES-128-CBC", "-macopt", "hexkey:" + KEY.hex(), "CMAC"]
    return int(subprocess.check_output(command, input=label.encode() + bytes([index])), 16) % P


def evaluate(terms, x):
    return sum(c * math.prod(x[i] for i in inputs) for inputs, c in terms) % P


def derivative(terms, by):
    return [(inputs[:k] + inputs[k + 1:], c) for inputs, c in terms for k, i in enumerate(inputs) if i == by]


def encode(values):
    return "".join(f"{v:032x}" for v in values)


def case(scheme, d, t):
    n = len(LABELS)
    terms = [(inputs, random.randrange(P)) for e in range(d + 1) for inputs in itertools.combinations_with_replacement(range(n), e)]
    messages = [random.randrange(P) for _ in LABELS]
    curves = [[m] + [prf(label, s) for s in range(t)] for m, label in zip(messages, LABELS)]
    servers = {"shamir": d * t + 1, "vshamir": (d + 1) * t + 1, "gradient": d * t // 2 + 1}[scheme]
    shares, answers = [], []
    for j in range(1, servers + 1):
        x = [sum(r * j**s for s, r in enumerate(curve)) % P for curve in curves]
        answer = [evaluate(terms, x)]
        if scheme == "gradient" and 2 * j <= d * t + 1:
            answer += [evaluate(derivative(terms, i), x) for i in range(n)]
        shares.append(encode(x))
        answers.append(encode(answer))
    return {
        "scheme": scheme, "degree": d, "collusion": t, "coefficients": encode(c for _, c in terms),
        "messages": encode(messages), "shares": shares, "answers": answers, "value": encode([evaluate(terms, messages)]),
    }


random.seed(1)
cases = [case(*c) for c in itertools.product(["shamir", "vshamir", "gradient"], [2, 3], [1, 2, 3])]
print("[\n" + ",\n".join(map(json.dumps, cases)) + "\n]")
