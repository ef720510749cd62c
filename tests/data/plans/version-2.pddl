(define (domain cups)
  (:predicates (free) (holding) (served))
  (:action grasp :precondition (free) :effect (oneof (holding) (and)))
  (:action look :observe (holding))
  (:action serve :precondition (holding) :effect (served)))

(define (problem one-cup) (:domain cups) (:init (free)) (:goal (served)))
