; A key is in one of two drawers. Run this as it is, then make it your own.
(define (domain drawers)
  (:requirements :strips :typing :contingent)
  (:types drawer)
  (:predicates (key-in ?d - drawer) (has-key))

  ; :observe tells the agent whether the atom holds.
  (:action look
    :parameters (?d - drawer)
    :observe (key-in ?d))

  (:action take
    :parameters (?d - drawer)
    :precondition (key-in ?d)
    :effect (and (has-key) (not (key-in ?d)))))

(define (problem lost-key)
  (:domain drawers)
  (:objects top bottom - drawer)
  ; Exactly one of these holds, and the agent does not know which.
  (:init (oneof (key-in top) (key-in bottom)))
  (:goal (has-key)))
