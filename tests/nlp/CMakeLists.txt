subdef_test(nlp subdef_nlp subdef_verify)
