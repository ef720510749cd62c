"""Texts and shortcuts that the reader's tests share."""

from planner.language.decoding import SourceText
from planner.language.reading import read
from tests.helpers import DATA, EXAMPLES

INPUTS = sorted((DATA / "inputs").iterdir())
SHIPPED = sorted(EXAMPLES.iterdir())

PDDL = """\
(define (domain post)
  (:requirements :adl)
  (:types van parcel - thing place)
  (:constants depot - place)
  (:predicates (at ?t - thing ?p - place) (inside ?c - parcel ?v - van) (road ?a ?b - place))
  (:action drive
    :parameters (?van - van ?from ?to - place)
    :precondition (and (at ?van ?from)
                       (or (road ?from ?to) (= ?to depot))
                       (not (= ?from ?to)))
    :effect (and (not (at ?van ?from)) (at ?van ?to)
                 (forall (?c - parcel)
                   (when (inside ?c ?van) (and (not (at ?c ?from)) (at ?c ?to)))))))
(define (problem round)
  (:domain post)
  (:objects Lorry - van letter - parcel harbour - place)
  (:init (at lorry depot) (at letter depot) (inside letter lorry) (road depot harbour))
  (:goal (at letter harbour)))
"""

CASSANDRA = """\
(define (domain coin)
  (:operator toss
    :parameters ((coin ?c))
    :precondition (holding ?c)
    :effect (:and (:not (holding ?c))
                  (:when (:unknown ?side up) :effect (heads ?c))
                  (:when (:unknown ?side down) :effect (:and)))))
(define (problem bet)
  :domain 'coin
  :inits ((coin penny) (holding penny))
  :goal (heads ?any))
"""


def reading_of(*texts):
    return read([SourceText(f"file{number}", text) for number, text in enumerate(texts, 1)])


def problem_of(*texts):
    return reading_of(*texts).problem()


def changed(text, old, new):
    assert old in text
    return text.replace(old, new, 1)


def fixed(text, fix):
    return text[: fix.position.start] + fix.text + text[fix.position.end :]
