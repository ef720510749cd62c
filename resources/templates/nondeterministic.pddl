; Posting a letter may fail. Run this as it is, then make it your own.
(define (domain post)
  (:requirements :strips :non-deterministic)
  (:predicates (written) (delivered) (returned))

  ; One of the two effects happens, and the agent sees which.
  (:action post-letter
    :precondition (written)
    :effect (and (not (written)) (oneof (delivered) (returned))))

  (:action deliver-by-hand
    :precondition (returned)
    :effect (and (not (returned)) (delivered))))

(define (problem one-letter)
  (:domain post)
  (:init (written))
  (:goal (delivered)))
